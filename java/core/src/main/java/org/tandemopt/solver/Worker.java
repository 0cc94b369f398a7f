package org.tandemopt.solver;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.Solution;
import org.tandemopt.Status;
import org.tandemopt.WarmStart;

/** Solves a batch's scenarios one after another on one solver, and turns whatever they throw into results. */
final class Worker implements AutoCloseable {
    private final Problem base;
    private final Supplier<Options> options;
    private final boolean chainsWarmStarts;
    private @Nullable Solver solver;
    private @Nullable WarmStart lastOptimum;

    Worker(Problem base, Supplier<Options> options, boolean chainsWarmStarts) {
        this.base = base;
        this.options = options;
        this.chainsWarmStarts = chainsWarmStarts;
    }

    <K> ScenarioResult<K> solve(Scenario<K> scenario) {
        try {
            return ScenarioResult.solved(scenario.key(), solve(scenario.applyTo(base)));
        } catch (Exception | AssertionError | StackOverflowError e) { // Kotlin and Scala throw checked ones too.
            return ScenarioResult.failed(scenario.key(), e);
        }
    }

    private Solution solve(Problem problem) {
        Solver current = solver;
        // An evaluator that threw may be in any state, so its solver is kept only if the solve returns.
        solver = null;
        if (current == null) {
            current = Solver.of(base, options.get());
        }
        try {
            current.setOptions(options.get()).update(problem);
            Solution solution = chainsWarmStarts ? solveChained(current) : current.solve();
            solver = current;
            return solution;
        } finally {
            if (solver == null) {
                current.close();
            }
        }
    }

    private Solution solveChained(Solver current) {
        Solution solution = lastOptimum == null ? null : current.solve(lastOptimum);
        if (solution == null || deservesColdStart(solution.status())) {
            solution = current.solve();
        }
        if (solution.isOptimal()) {
            lastOptimum = solution.warmStart();
        }
        return solution;
    }

    private static boolean deservesColdStart(Status status) {
        return switch (status) {
            case LOCALLY_INFEASIBLE, ITERATION_LIMIT, EVALUATION_ERROR, STALLED -> true;
            case OPTIMAL, UNBOUNDED, TIME_LIMIT, CANCELLED, OUT_OF_MEMORY -> false;
        };
    }

    @Override
    public void close() {
        if (solver != null) {
            solver.close();
            solver = null;
        }
    }
}
