package org.tandemopt.benchmarks;

import java.util.Locale;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.solver.Tandem;

/**
 * Creates, solves and closes a solver many times, and reports memory after each tenth. Run it with {@code
 * JAVA_OPTS='-Xms64m -Xmx64m -XX:+AlwaysPreTouch'}, so that the heap's own growth cannot pass for a leak.
 */
public final class SolverCycles {
    private static final int REPORTS = 10;

    private SolverCycles() {}

    /** Takes the number of cycles (100,000) and the linear solver (pardiso). */
    public static void main(String[] arguments) {
        int cycles = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 100_000;
        Options options = Options.defaults().with("linear_solver", arguments.length > 1 ? arguments[1] : "pardiso");
        Problem problem = GalleryModel.OPTIMAL_CONTROL.build(12).toProblem();
        System.out.printf("%9s %12s %8s  %s%n", "cycles", "resident MB", "heap MB", "factoriser");
        for (int done = 1; done <= cycles; done++) {
            String factorizer = SolveBenchmark.optimal(Tandem.solve(problem, options))
                    .statistics()
                    .linearSolver();
            if (done % Math.max(1, cycles / REPORTS) == 0) {
                double heap = ProcessMemory.liveHeap();
                System.out.printf(
                        Locale.ROOT, "%9d %12.1f %8.1f  %s%n", done, ProcessMemory.resident(), heap, factorizer);
            }
        }
    }
}
