package org.tandemopt.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.tandemopt.Problem;
import org.tandemopt.ampl.NlFile;

/**
 * Sets the time of one Hessian of the Lagrangian beside that of the AMPL Solver Library, as Ipopt reports it. Both run
 * on one thread, at a point whose first derivatives are known. Tandem's mean includes the calls before the JIT compiler
 * has finished.
 */
public final class HessianVersusAsl {
    private static final int EVALUATIONS = 30;
    private static final Pattern COUNT = Pattern.compile("Lagrangian Hessian evaluations *= *(\\d+)");
    private static final Pattern SECONDS = Pattern.compile("Lagrangian Hessian\\.+:.*wall: *([\\d.]+)");

    private HessianVersusAsl() {}

    /** Takes Ipopt's executable, then .nl or .nl.gz files. */
    public static void main(String[] arguments) throws IOException {
        if (arguments.length < 2) {
            throw new IllegalArgumentException("usage: benchmarks/run HessianVersusAsl IPOPT FILE...");
        }
        System.out.printf("%-24s %10s %10s %6s%n", "model", "Tandem ms", "ASL ms", "ratio");
        for (int k = 1; k < arguments.length; k++) {
            Path file = Path.of(arguments[k]);
            Problem problem = NlFile.read(file).problem();
            double ours = tandemSeconds(problem);
            double theirs = aslSeconds(arguments[0], file);
            System.out.printf(
                    Locale.ROOT,
                    "%-24s %10.2f %10.2f %6.3f%n",
                    problem.name(),
                    1e3 * ours,
                    1e3 * theirs,
                    ours / theirs);
        }
    }

    private static double tandemSeconds(Problem problem) {
        long nanos = 0;
        try (Evaluation evaluation = new Evaluation(problem, 1)) {
            for (int k = 0; k < EVALUATIONS; k++) {
                evaluation.valuesAtNewPoint();
                evaluation.firstDerivatives();
                nanos -= System.nanoTime();
                evaluation.hessian();
                nanos += System.nanoTime();
            }
        }
        return nanos / 1e9 / EVALUATIONS;
    }

    private static double aslSeconds(String ipopt, Path file) throws IOException {
        Path plain = Files.createTempFile("tandem", ".nl");
        try (InputStream raw = Files.newInputStream(file);
                InputStream in = file.toString().endsWith(".gz") ? new GZIPInputStream(raw) : raw) {
            Files.write(plain, in.readAllBytes());
            Process process = new ProcessBuilder(
                            ipopt, plain.toString(), "print_timing_statistics=yes", "max_iter=" + EVALUATIONS)
                    .redirectErrorStream(true)
                    .start();
            String log = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            return figure(SECONDS, log) / figure(COUNT, log);
        } finally {
            Files.delete(plain);
        }
    }

    private static double figure(Pattern pattern, String log) {
        Matcher matcher = pattern.matcher(log);
        if (!matcher.find()) {
            throw new IllegalStateException("Ipopt's log has no match for " + pattern + ":\n" + log);
        }
        return Double.parseDouble(matcher.group(1));
    }
}
