package org.tandemopt.solver;

import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.tandemopt.Iteration;
import org.tandemopt.Method;
import org.tandemopt.Option;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.Solution.Quality;
import org.tandemopt.Statistics;
import org.tandemopt.Status;
import org.tandemopt.WarmStart;
import org.tandemopt.internal.SolveAborted;
import org.tandemopt.internal.form.StandardForm;
import org.tandemopt.internal.form.StartingPoint;
import org.tandemopt.internal.method.Algorithm;
import org.tandemopt.internal.method.Progress;
import org.tandemopt.internal.method.Workspace;
import org.tandemopt.internal.method.primaldual.AutoMethod;
import org.tandemopt.internal.sensitivity.Rates;
import org.tandemopt.internal.sensitivity.Refusal;
import org.tandemopt.internal.sensitivity.SensitivityAnalysis;

/** Runs one solve at a time: settles trivial problems, calls the method, and verifies what it returns. */
final class Engine implements AutoCloseable {
    final Workspace workspace;

    private final StandardForm form;
    private final Progress progress;
    private @Nullable Method method;
    private @Nullable Algorithm algorithm;

    /** The solution that the workspace holds, if it holds one. */
    private @Nullable SolverResult held;

    private @Nullable SensitivityAnalysis analysis;

    Engine(Problem problem, Options options) {
        workspace = new Workspace(problem, options);
        form = workspace.form;
        progress = workspace.progress;
    }

    SolverResult solve(
            Problem problem, Options options, @Nullable WarmStart warmStart, Iteration.@Nullable Listener listener) {
        held = null;
        analysis = null;
        try {
            workspace.begin(problem, options, SolveLog.begin(problem, options, warmStart != null, listener));
            SolverResult solution = solveLoaded(options, warmStart);
            held = solution;
            SolveLog.end(solution);
            return solution;
        } finally {
            if (held == null) {
                // An exception is on its way to a caller who may never close the solver.
                algorithm = null;
                workspace.dropSystem();
            }
        }
    }

    Rates differentiate(Function<SensitivityAnalysis, Rates> derivative) {
        Refusal.requireDifferentiable(held);
        try {
            if (analysis == null) {
                analysis = new SensitivityAnalysis(workspace);
            }
            return derivative.apply(analysis);
        } catch (SolveAborted aborted) {
            analysis = null;
            throw Refusal.because(String.valueOf(aborted.getMessage()));
        }
    }

    private SolverResult solveLoaded(Options options, @Nullable WarmStart warmStart) {
        for (int j = 0; j < form.size; j++) {
            if (form.lower[j] > form.upper[j]) {
                return crossedBounds(j);
            }
        }
        Status status;
        String message = "";
        try {
            status = hasFreeVariable() ? run(algorithm(options.get(Option.METHOD)), warmStart) : judgeFixedPoint();
        } catch (SolveAborted aborted) {
            status = aborted.status();
            message = String.valueOf(aborted.getMessage());
        }
        if (!progress.copyBestTo(workspace.point)) {
            Arrays.fill(workspace.point.y, 0);
        }
        return verified(status, message, new FinalPoint(workspace, status == Status.STALLED));
    }

    private Status run(Algorithm chosen, @Nullable WarmStart warmStart) {
        Status status = chosen.run(warmStart);
        boolean undecided = status == Status.STALLED && progress.ranAway() && !(chosen instanceof AutoMethod);
        return undecided && form.products == null && !form.problem().isVariationalInequality()
                ? new AutoMethod(workspace).judgeRunaway()
                : status;
    }

    private Algorithm algorithm(Method wanted) {
        if (algorithm == null || method != wanted) {
            algorithm = Algorithms.create(wanted, workspace);
            method = wanted;
        }
        return algorithm;
    }

    private boolean hasFreeVariable() {
        for (int j = 0; j < form.n; j++) {
            if (!form.isFixed(j)) {
                return true;
            }
        }
        return false;
    }

    private Status judgeFixedPoint() {
        workspace.start(form.problem().start(), 0, workspace.point);
        progress.record(workspace.point);
        return progress.isFeasible() ? Status.STALLED : progress.infeasibleAt(workspace.point);
    }

    /** A solve is optimal if its point passes the test and no limit ended it; never on the method's word alone. */
    private SolverResult verified(Status claimed, String reason, FinalPoint point) {
        Status status = claimed;
        String message = reason;
        if (claimed == Status.OPTIMAL || claimed == Status.STALLED) {
            status = point.quality.compareTo(Quality.ACCEPTABLE) <= 0 ? Status.OPTIMAL : Status.STALLED;
        }
        if (point.quality == Quality.UNDEFINED && reason.isEmpty()) {
            status = Status.EVALUATION_ERROR;
            message = StartingPoint.describeUndefined(form, workspace.point);
        }
        return result(status, message.isEmpty() ? Outcomes.describe(status, point) : message, point);
    }

    private SolverResult crossedBounds(int j) {
        Problem problem = form.problem();
        boolean isRow = j >= form.n;
        String item = isRow ? "row " + problem.rowName(j - form.n) : "variable " + problem.variableName(j);
        int[] rows = isRow ? new int[] {j - form.n} : new int[0];
        return result(
                Status.LOCALLY_INFEASIBLE,
                "The bounds of " + item + " cross: " + form.lower[j] + " is above " + form.upper[j],
                new FinalPoint(problem, rows, form.lower[j] - form.upper[j]));
    }

    private SolverResult result(Status status, String message, FinalPoint point) {
        Statistics statistics = workspace.stopwatch.snapshot(workspace.linearSolver());
        return new SolverResult(point.problem, status, message, point, progress.history(), statistics);
    }

    @Override
    public void close() {
        workspace.close();
    }
}
