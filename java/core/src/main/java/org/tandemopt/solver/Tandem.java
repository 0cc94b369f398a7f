package org.tandemopt.solver;

import org.tandemopt.Options;
import org.tandemopt.ProblemSource;
import org.tandemopt.Solution;

/** Solves a problem once. To listen to a solve, cancel it, or solve again after a change, use a {@link Solver}. */
public final class Tandem {
    private Tandem() {}

    /** Solves a problem with default options. */
    public static Solution solve(ProblemSource source) {
        return solve(source, Options.defaults());
    }

    /** Solves a problem. */
    public static Solution solve(ProblemSource source, Options options) {
        try (Solver solver = Solver.of(source, options)) {
            return solver.solve();
        }
    }
}
