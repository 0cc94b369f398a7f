package org.tandemopt.internal.form;

import java.util.Arrays;
import org.tandemopt.Problem;
import org.tandemopt.internal.Vectors;

/** The factors that take the user's objective, rows and variables to those of the {@link StandardForm}. */
public final class Scaling {
    private static final double LARGEST_GRADIENT = 100;
    private static final double SMALLEST_FACTOR = 1e-8;

    /** Zero for a row with no bounds. */
    final double[] rows;

    /** Negative when maximising. */
    double objective = 1;

    private final int variableCount;
    private double[] variables = {};

    Scaling(int variableCount, int rowCount) {
        this.variableCount = variableCount;
        rows = new double[rowCount];
    }

    /** The objective's factor, which is negative when maximising. */
    public double objective() {
        return objective;
    }

    /** A row's factor, which is zero if the row has no bounds. */
    public double row(int i) {
        return rows[i];
    }

    public double variable(int j) {
        return variables.length == 0 ? 1 : variables[j];
    }

    boolean scalesVariables() {
        return variables.length > 0;
    }

    void clear(Problem problem) {
        objective = problem.maximizes() ? -1 : 1;
        Arrays.fill(rows, 1);
        for (int i = 0; i < rows.length; i++) {
            if (Double.isInfinite(problem.rowLowerBound(i)) && Double.isInfinite(problem.rowUpperBound(i))) {
                rows[i] = 0;
            }
        }
        if (scalesVariables()) {
            variables = new double[0];
        }
    }

    void useFactorsOf(Problem problem) {
        clear(problem);
        objective *= problem.objectiveScale();
        for (int i = 0; i < rows.length; i++) {
            rows[i] *= problem.rowScale(i);
        }
        variables = new double[variableCount];
        Arrays.setAll(variables, problem::variableScale);
    }

    /** Chooses factors that limit each function's gradient at a point, and applies them to the point. */
    void limitGradients(StandardForm form, Point point) {
        double gradientNorm = 0;
        for (int j = 0; j < form.n; j++) {
            gradientNorm = Math.max(gradientNorm, form.isFixed(j) ? 0 : Math.abs(point.gradient[j]));
        }
        double change = factorFor(gradientNorm) / Math.abs(objective);
        objective *= change;
        point.f *= change;
        Vectors.scale(change, point.gradient);
        // Until the Jacobian is done, c holds each row's change.
        for (int i = 0; i < rows.length; i++) {
            point.c[i] = rows[i] == 0 ? 0 : factorFor(point.rowNorms[i]) / rows[i];
            rows[i] *= point.c[i];
            point.rows[i] *= point.c[i];
        }
        for (int k = 0; k < point.jacobian.length; k++) {
            point.jacobian[k] *= point.c[form.jacobianRows[k]];
        }
    }

    /** A power of two, so that scaling rounds nothing and a point on a bound stays on it. */
    private static double factorFor(double gradientNorm) {
        double factor = Vectors.clip(LARGEST_GRADIENT / gradientNorm, SMALLEST_FACTOR, 1);
        return Math.scalb(1.0, Math.getExponent(factor * Math.sqrt(2)));
    }
}
