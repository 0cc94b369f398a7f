package org.tandemopt.benchmarks;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.tandemopt.Solution;
import org.tandemopt.solver.Diagnosis;
import org.tandemopt.solver.Solver;
import org.tandemopt.solver.Tandem;

/** Solves each scalable model at several sizes, each in a JVM of its own so that its peak memory is its own. */
public final class GalleryScaling {
    private static final List<String> SIZES = List.of("10000", "100000", "1000000");
    private static final String ONE_RUN = "--one";
    private static final int WARM_UP_SIZE = 3000;
    private static final int WARM_UP_SOLVES = 10;

    private GalleryScaling() {}

    /** Takes the numbers of variables; by default 10^4, 10^5 and 10^6. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        if (arguments.length == 3 && arguments[0].equals(ONE_RUN)) {
            solve(GalleryModel.valueOf(arguments[1]), Integer.parseInt(arguments[2]));
            return;
        }
        System.out.printf(
                "%-17s %9s %-9s %10s %9s %12s %8s %8s %12s  %s%n",
                "model",
                "variables",
                "status",
                "iterations",
                "solve s",
                "iteration ms",
                "heap MB",
                "peak MB",
                "diagnosis s",
                "factoriser");
        for (GalleryModel model : GalleryModel.values()) {
            for (String size : arguments.length == 0 ? SIZES : List.of(arguments)) {
                solveInNewJvm(model, size);
            }
        }
    }

    private static void solveInNewJvm(GalleryModel model, String size) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), GalleryScaling.class.getName()));
        command.addAll(List.of(ONE_RUN, model.name(), size));
        int exitCode = new ProcessBuilder(command).inheritIO().start().waitFor();
        if (exitCode != 0) {
            System.out.printf("%-17s %9s failed with exit code %d%n", model, size, exitCode);
        }
    }

    private static double secondsToDiagnose(Solution solution) {
        long start = System.nanoTime();
        Diagnosis.of(solution);
        return (System.nanoTime() - start) / 1e9;
    }

    private static void solve(GalleryModel model, int variables) {
        for (int k = 0; k < WARM_UP_SOLVES; k++) {
            Tandem.solve(model.build(WARM_UP_SIZE));
        }
        try (Solver solver = Solver.of(model.build(variables))) {
            Solution solution = solver.solve();
            double seconds = solution.statistics().totalTime().toNanos() / 1e9;
            System.out.printf(
                    Locale.ROOT,
                    "%-17s %9d %-9s %10d %9.2f %12.1f %8.0f %8.0f %12.2f  %s%n",
                    model,
                    solution.problem().variableCount(),
                    solution.status(),
                    solution.iterations(),
                    seconds,
                    1e3 * seconds / solution.iterations(),
                    ProcessMemory.liveHeap(),
                    ProcessMemory.peakResident(),
                    secondsToDiagnose(solution),
                    solution.statistics().linearSolver());
        }
    }
}
