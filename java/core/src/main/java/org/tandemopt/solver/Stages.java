package org.tandemopt.solver;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tandemopt.Iteration;
import org.tandemopt.Option;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.Statistics;
import org.tandemopt.WarmStart;
import org.tandemopt.internal.IterationRecord;
import org.tandemopt.internal.Stopwatch;

/** Several solves that the user sees as one: they share the limits, the history and the statistics. */
final class Stages {
    private final Options options;
    private final Iteration.@Nullable Listener listener;
    private final Stopwatch stopwatch = new Stopwatch();
    private final List<Iteration> history = new ArrayList<>();
    private String linearSolver = "none";

    Stages(Options options, Iteration.@Nullable Listener listener) {
        this.options = options;
        this.listener = listener;
    }

    /** Runs the next stage with what is left of the limits. */
    SolverResult solve(Engine engine, Problem problem, @Nullable WarmStart start) {
        return solve(engine, problem, start, () -> {});
    }

    /** Also runs a check after each step, which may abort the stage. */
    SolverResult solve(Engine engine, Problem problem, @Nullable WarmStart start, Runnable check) {
        int steps = options.get(Option.MAX_ITERATIONS) - Math.max(0, history.size() - 1);
        double seconds = options.get(Option.TIME_LIMIT) - stopwatch.elapsedSeconds();
        Options remaining = options.withMaxIterations(Math.max(0, steps))
                .with(Option.TIME_LIMIT, Math.max(Double.MIN_NORMAL, seconds));
        SolverResult result = engine.solve(problem, remaining, start, step -> {
            append(step);
            check.run();
        });
        stopwatch.add(result.statistics());
        if (result.statistics().count(Statistics.Work.FACTORIZATION) > 0) {
            linearSolver = result.statistics().linearSolver();
        }
        return result;
    }

    List<Iteration> history() {
        return List.copyOf(history);
    }

    Statistics statistics() {
        return stopwatch.snapshot(linearSolver);
    }

    private void append(Iteration step) {
        if (step.number() == 0 && !history.isEmpty()) {
            return;
        }
        Iteration renumbered = new IterationRecord(
                history.size(),
                step.kind(),
                step.objective(),
                step.primalInfeasibility(),
                step.dualInfeasibility(),
                step.complementarity(),
                step.barrier(),
                step.penalty(),
                step.objectiveWeight(),
                step.stepNorm(),
                step.shift(),
                step.primalStepLength(),
                step.dualStepLength(),
                step.trials(),
                stopwatch.elapsedSeconds());
        history.add(renumbered);
        if (listener != null) {
            listener.onIteration(renumbered);
        }
    }
}
