package org.tandemopt.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.tandemopt.Problem;
import org.tandemopt.ampl.NlFile;

/**
 * Sets a batch of 1,000 scenarios beside one call of Ipopt for each, one after another. Writing Ipopt's files is not
 * timed, and the two must agree on the total objective.
 */
public final class BatchVersusIpopt {
    private static final int SCENARIOS = 1000;
    private static final int WARM_UP_BATCHES = 10;
    private static final Pattern OPTIMUM =
            Pattern.compile("Objective\\.+:\\s+\\S+\\s+(\\S+).*EXIT: Optimal Solution Found", Pattern.DOTALL);

    private BatchVersusIpopt() {}

    private record Run(double seconds, double totalObjective) {}

    private interface Work {
        double totalObjective() throws IOException;
    }

    /** Takes Ipopt's executable, then the number of variables; by default 30. */
    public static void main(String[] arguments) throws IOException {
        if (arguments.length == 0) {
            throw new IllegalArgumentException("usage: benchmarks/run BatchVersusIpopt IPOPT [VARIABLES]");
        }
        int variables = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 30;
        Run ipopt = runIpopt(arguments[0], PendulumBatch.pendulum(variables));
        System.out.printf(Locale.ROOT, "Ipopt, one call for each scenario: %.2f s%n", ipopt.seconds());
        for (int workers = 1; workers <= 2; workers++) {
            try (PendulumBatch batch = new PendulumBatch(variables, workers)) {
                Work solve = () -> {
                    batch.begin(SCENARIOS);
                    return batch.await();
                };
                report("workers " + workers + ", with the JVM's start", timed(solve), ipopt);
                for (int k = 0; k < WARM_UP_BATCHES; k++) {
                    solve.totalObjective();
                }
                report("workers " + workers + ", in a warm JVM", timed(solve), ipopt);
            }
        }
    }

    private static Run runIpopt(String ipopt, Problem pendulum) throws IOException {
        Path folder = Files.createTempDirectory("scenarios");
        try {
            PendulumBatch.scenarios(pendulum, SCENARIOS)
                    .forEach(scenario ->
                            NlFile.write(scenario.applyTo(pendulum), folder.resolve(scenario.key() + ".nl")));
            return timed(() -> {
                double total = 0;
                for (int k = 0; k < SCENARIOS; k++) {
                    total += objective(ipopt, folder.resolve(k + ".nl"));
                }
                return total;
            });
        } finally {
            try (Stream<Path> files = Files.list(folder)) {
                for (Path file : files.toList()) {
                    Files.delete(file);
                }
            }
            Files.delete(folder);
        }
    }

    private static double objective(String ipopt, Path file) throws IOException {
        ProcessBuilder call = new ProcessBuilder(ipopt, file.toString(), "-AMPL", "print_level=3");
        // Ipopt's BLAS only loses by its threads on a small problem.
        call.environment().put("OMP_NUM_THREADS", "1");
        call.environment().put("OPENBLAS_NUM_THREADS", "1");
        String log = new String(
                call.redirectErrorStream(true).start().getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        Matcher optimum = OPTIMUM.matcher(log);
        if (!optimum.find()) {
            throw new IllegalStateException("Ipopt did not solve " + file + ":\n" + log);
        }
        return Double.parseDouble(optimum.group(1));
    }

    private static Run timed(Work work) throws IOException {
        long began = System.nanoTime();
        double total = work.totalObjective();
        return new Run((System.nanoTime() - began) / 1e9, total);
    }

    private static void report(String what, Run run, Run ipopt) {
        if (Math.abs(run.totalObjective() / ipopt.totalObjective() - 1) > 1e-6) {
            throw new IllegalStateException("the answers differ: " + run + " and Ipopt's " + ipopt);
        }
        System.out.printf(
                Locale.ROOT,
                "Tandem, %s: %.2f s, %.1f times Ipopt's throughput%n",
                what,
                run.seconds(),
                ipopt.seconds() / run.seconds());
    }
}
