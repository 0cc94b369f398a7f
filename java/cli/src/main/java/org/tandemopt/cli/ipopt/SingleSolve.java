package org.tandemopt.cli.ipopt;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.tandemopt.Iteration;
import org.tandemopt.Option;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.Solution;
import org.tandemopt.Status;
import org.tandemopt.WarmStart;
import org.tandemopt.cli.io.Numbers;
import org.tandemopt.cli.options.CommandOption;
import org.tandemopt.cli.options.Settings;
import org.tandemopt.solver.Solver;

/** One solver for one problem, under Ipopt's options on where a solve ends. */
public final class SingleSolve implements AutoCloseable, Iteration.Listener {
    private final Iteration.Listener log;
    private final double largestValue;
    private final @Nullable BarrierProblem barrier;
    private final Solver solver;
    private String divergence = "";

    /** Adds to the notes what it makes of the options. */
    public SingleSolve(Problem problem, Settings settings, Iteration.Listener log, List<String> notes) {
        this.log = log;
        boolean smooth = !problem.isDiscrete() && !problem.hasComplementarity();
        String unused = settings.describe(List.of(CommandOption.MU_TARGET, CommandOption.DIVERGING_ITERATES_TOL));
        if (!smooth && !unused.isEmpty()) {
            notes.add("These options have no effect with integers or complementarity:" + unused + ".");
        }
        largestValue = smooth ? settings.number(CommandOption.DIVERGING_ITERATES_TOL) : Double.POSITIVE_INFINITY;
        Options options = settings.options();
        // Within the tolerance, the model's own solution is the barrier problem's.
        boolean hasBarrier = smooth && settings.number(CommandOption.MU_TARGET) > options.get(Option.TOLERANCE);
        barrier = hasBarrier ? new BarrierProblem(problem, settings) : null;
        if (hasBarrier) {
            notes.add("With mu_target the answer is that of the barrier problem, whose objective the steps show.");
        }
        // No later solve will reuse the analysis, so presolve may change the pattern.
        if (options.get(Option.PRESOLVE) == Options.Presolve.AUTO) {
            options = options.with(Option.PRESOLVE, Options.Presolve.FULL);
        }
        solver = Solver.of(barrier == null ? problem : barrier.problem(), options)
                .onIteration(this);
    }

    /** The solver, for what is derived from its last solve. */
    public Solver solver() {
        return solver;
    }

    public Solution solve(@Nullable WarmStart start) {
        Solution solution = start == null || barrier != null ? solver.solve() : solver.solve(start);
        if (barrier != null) {
            solution = barrier.back(solution);
        }
        return divergence.isEmpty() || solution.status() != Status.CANCELLED
                ? solution
                : new RestatedSolution(
                        solution,
                        solution.problem(),
                        solution.values(),
                        solution.boundDuals(),
                        Status.UNBOUNDED,
                        divergence);
    }

    /** The suffixes of the variables that a .sol file cannot derive from this solver's solution. */
    public Map<String, double[]> suffixesOf(Solution solution) {
        return barrier == null ? Map.of() : barrier.boundSuffixes(solution);
    }

    @Override
    public void onIteration(Iteration iteration) {
        log.onIteration(iteration);
        if (largestValue < Double.POSITIVE_INFINITY) {
            double[] values = solver.currentValues();
            for (int j = 0; j < values.length && divergence.isEmpty(); j++) {
                if (Math.abs(values[j]) > largestValue) {
                    divergence = "Variable " + solver.problem().variableName(j) + " reached " + Numbers.brief(values[j])
                            + ", which is beyond diverging_iterates_tol";
                    solver.cancel();
                }
            }
        }
    }

    @Override
    public void close() {
        solver.close();
    }
}
