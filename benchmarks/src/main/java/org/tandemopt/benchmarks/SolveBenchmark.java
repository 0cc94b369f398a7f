package org.tandemopt.benchmarks;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.tandemopt.Problem;
import org.tandemopt.Solution;
import org.tandemopt.solver.Solver;

/** Solves per second of the pendulum, whose initial angle changes a little from each solve to the next. */
@State(Scope.Thread)
@Warmup(iterations = 3, time = 2)
@Measurement(iterations = 3, time = 1)
@Fork(1)
@SuppressWarnings("NullAway.Init")
public class SolveBenchmark {
    @Param({"30", "300", "3000"})
    int variables;

    private Problem problem;
    private Solver solver;
    private int solves;

    @Setup
    public void open() {
        problem = GalleryModel.OPTIMAL_CONTROL.build(variables).toProblem();
        solver = Solver.of(problem);
    }

    @TearDown
    public void close() {
        solver.close();
    }

    @Benchmark
    public Solution newSolver() {
        try (Solver fresh = Solver.of(problem)) {
            return optimal(moved(fresh).solve());
        }
    }

    @Benchmark
    public Solution cold() {
        return optimal(moved(solver).solve());
    }

    @Benchmark
    public Solution warm() {
        return optimal(moved(solver).resolve());
    }

    private Solver moved(Solver target) {
        double angle = 2 + 0.1 * Math.sin(0.1 * solves++);
        return target.setBounds(problem.variable(0), angle, angle);
    }

    static Solution optimal(Solution solution) {
        if (!solution.isOptimal()) {
            throw new IllegalStateException(solution.toString());
        }
        return solution;
    }
}
