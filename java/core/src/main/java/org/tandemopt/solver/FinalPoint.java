package org.tandemopt.solver;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.tandemopt.Problem;
import org.tandemopt.Solution.Quality;
import org.tandemopt.internal.form.Multipliers;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;
import org.tandemopt.internal.method.Optimality;
import org.tandemopt.internal.method.Workspace;

/** The point that a solve returns, in the user's units. It is evaluated and judged afresh, whatever the method said. */
final class FinalPoint {
    final Problem problem;
    final Quality quality;
    final double objective;
    final double[] values;
    final double[] rowValues;
    final double[] duals;
    final double[] boundDuals;
    final double violation;
    final double error;
    final int[] conflictingRows;

    /** Whether the point is acceptable only because its gradient is within its own rounding. */
    final boolean isLimitedByRounding;

    /** Takes the workspace's point, which lies within the bounds. */
    FinalPoint(Workspace workspace, boolean stalled) {
        StandardForm form = workspace.form;
        Point point = workspace.point;
        Optimality optimality = workspace.progress.optimality;
        // The point was finite before, so a callback that fails now and then gets a second chance.
        boolean hasSlopes = form.evaluate(point) && form.differentiate(point);
        hasSlopes = hasSlopes || (form.evaluate(point) && form.differentiate(point));
        if (!hasSlopes) {
            Arrays.fill(point.rowNorms, 0);
        }
        form.updateLagrangian(point);
        Quality judged = workspace.progress.assess(point);
        isLimitedByRounding = stalled
                && hasSlopes
                && judged == Quality.FEASIBLE
                && workspace.progress.isAcceptableButForRounding(point);
        judged = isLimitedByRounding ? Quality.ACCEPTABLE : judged;
        problem = form.problem();
        quality = hasSlopes ? judged : Quality.UNDEFINED;
        objective = point.f / form.scaling.objective() + 0.0;
        values = form.userVariables(point.v).clone();
        rowValues = rowValues(form, point, values);
        duals = Multipliers.duals(form, point);
        boundDuals = Multipliers.boundDuals(form, point);
        violation = optimality.violation();
        error = hasSlopes ? optimality.error() : Double.NaN;
        conflictingRows = quality == Quality.INFEASIBLE ? violatedRows(workspace) : new int[0];
    }

    /** Stands for a problem whose bounds cross, so that there is no point to evaluate. */
    FinalPoint(Problem problem, int[] crossedRows, double gap) {
        this.problem = problem;
        quality = Quality.INFEASIBLE;
        objective = Double.NaN;
        values = problem.start();
        Arrays.setAll(values, j -> Math.min(Math.max(values[j], problem.lowerBound(j)), problem.upperBound(j)));
        rowValues = new double[problem.rowCount()];
        Arrays.fill(rowValues, Double.NaN);
        duals = new double[problem.rowCount()];
        boundDuals = new double[problem.variableCount()];
        violation = gap;
        error = Double.NaN;
        conflictingRows = crossedRows;
        isLimitedByRounding = false;
    }

    private static double[] rowValues(StandardForm form, Point point, double[] x) {
        double[] rows = new double[form.m];
        for (int i = 0; i < form.m; i++) {
            if (form.scaling.row(i) == 0) {
                // The standard form does not keep the values of rows with no bounds.
                form.evaluator().constraints(x, rows);
                break;
            }
            rows[i] = point.rows[i] / form.scaling.row(i);
        }
        return rows;
    }

    private static int[] violatedRows(Workspace workspace) {
        Optimality optimality = workspace.progress.optimality;
        Point point = workspace.point;
        double tolerance = workspace.progress.feasibilityTolerance();
        return IntStream.range(0, workspace.form.m)
                .filter(i -> optimality.rowError(i) > tolerance)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -optimality.excess(point, i)))
                .mapToInt(Integer::intValue)
                .toArray();
    }
}
