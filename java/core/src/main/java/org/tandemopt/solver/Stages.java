package org.tandemopt.solver;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tandemopt.Iteration;
import org.tandemopt.Option;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.Statistics;
import org.tandemopt.WarmStart;

/** Several solves that the user sees as one: they share the limits, the history and the statistics. */
final class Stages {
    private final Options options;
    private final Iteration.@Nullable Listener listener;
    private final long began = System.nanoTime();
    private final List<Iteration> history = new ArrayList<>();
    private final List<Statistics> statistics = new ArrayList<>();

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
        Options remaining = options.withMaxIterations(
                        Math.max(0, options.get(Option.MAX_ITERATIONS) - Math.max(0, history.size() - 1)))
                .with(Option.TIME_LIMIT, Math.max(Double.MIN_NORMAL, options.get(Option.TIME_LIMIT) - seconds()));
        SolverResult result = engine.solve(problem, remaining, start, step -> {
            append(step);
            check.run();
        });
        statistics.add(result.statistics());
        return result;
    }

    List<Iteration> history() {
        return List.copyOf(history);
    }

    Statistics statistics() {
        return new Totals(Duration.ofNanos(System.nanoTime() - began), List.copyOf(statistics));
    }

    private void append(Iteration step) {
        if (step.number() == 0 && !history.isEmpty()) {
            return;
        }
        Iteration renumbered = new Iteration(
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
                seconds());
        history.add(renumbered);
        if (listener != null) {
            listener.onIteration(renumbered);
        }
    }

    private double seconds() {
        return (System.nanoTime() - began) / 1e9;
    }

    private record Totals(Duration totalTime, List<Statistics> parts) implements Statistics {
        @Override
        public Duration time(Work work) {
            return parts.stream().map(part -> part.time(work)).reduce(Duration.ZERO, Duration::plus);
        }

        @Override
        public long count(Work work) {
            return parts.stream().mapToLong(part -> part.count(work)).sum();
        }

        @Override
        public String linearSolver() {
            return parts.stream()
                    .map(Statistics::linearSolver)
                    .reduce("none", (earlier, later) -> later.equals("none") ? earlier : later);
        }
    }
}
