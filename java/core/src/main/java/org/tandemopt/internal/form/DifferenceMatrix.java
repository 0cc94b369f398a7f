package org.tandemopt.internal.form;

import java.util.Arrays;
import org.tandemopt.Callbacks;
import org.tandemopt.Problem;
import org.tandemopt.Sparsity;

/**
 * The Jacobian of a vector function, from the parabola through three points along each variable. The points straddle x
 * where the bounds allow and lie on one side where not; either way the error is of second order.
 */
final class DifferenceMatrix {
    /** Balances truncation against rounding, which leaves a relative error near 1e-10. */
    private static final double STEP = Math.cbrt(Math.ulp(1.0));

    /** The first attempt is the rule. The others serve entries for which it left the function's domain. */
    private enum Attempt {
        CENTRAL,
        NARROW,
        FORWARD,
        BACKWARD
    }

    private static final Attempt[] ATTEMPTS = Attempt.values();

    private final Callbacks.Vector function;
    private final ColumnGroups groups;
    private final double[] near;
    private final double[] far;
    private final double[] atCentre;
    private final double[] atNear;
    private final double[] atFar;

    DifferenceMatrix(Callbacks.Vector function, Sparsity pattern, int rows, int columns) {
        this.function = function;
        groups = new ColumnGroups(pattern, rows, columns);
        near = new double[columns];
        far = new double[columns];
        atCentre = new double[rows];
        atNear = new double[rows];
        atFar = new double[rows];
    }

    void evaluate(Problem problem, double[] x, double[] values) {
        function.at(x, atCentre);
        System.arraycopy(x, 0, near, 0, near.length);
        System.arraycopy(x, 0, far, 0, far.length);
        Arrays.fill(values, Double.NaN);
        for (int colour = 0; colour < groups.colourCount(); colour++) {
            for (Attempt attempt : ATTEMPTS) {
                if (probe(problem, x, colour, attempt, values)) {
                    break;
                }
            }
        }
    }

    /** Fills the colour's entries that are not yet finite, and returns whether another attempt would be useless. */
    private boolean probe(Problem problem, double[] x, int colour, Attempt attempt, double[] values) {
        int[] columns = groups.columnsByColour.items;
        int from = groups.columnsByColour.starts[colour];
        int until = groups.columnsByColour.starts[colour + 1];
        for (int p = from; p < until; p++) {
            place(problem, columns[p], x[columns[p]], attempt);
        }
        function.at(near, atNear);
        function.at(far, atFar);
        boolean done = true;
        for (int p = from; p < until; p++) {
            int j = columns[p];
            done &= fillColumn(j, near[j] - x[j], far[j] - x[j], values);
            near[j] = x[j];
            far[j] = x[j];
        }
        return done;
    }

    private void place(Problem problem, int j, double x, Attempt attempt) {
        double lower = problem.lowerBound(j);
        double upper = problem.upperBound(j);
        double step = STEP * Math.max(Math.abs(x), 1 / problem.variableScale(j));
        step *= attempt == Attempt.NARROW ? 1e-3 : 1;
        boolean oneSided = attempt == Attempt.FORWARD || attempt == Attempt.BACKWARD;
        if (!oneSided && x - step >= lower && x + step <= upper) {
            near[j] = x + step;
            far[j] = x - step;
            return;
        }
        boolean forward = oneSided ? attempt == Attempt.FORWARD && x < upper : upper - x >= x - lower;
        far[j] = forward || x <= lower ? Math.min(x + 2 * step, upper) : Math.max(x - 2 * step, lower);
        near[j] = x + (far[j] - x) / 2;
    }

    /** Uses the offsets a and b as they were rounded. A variable with no room to move gets zeros. */
    private boolean fillColumn(int j, double a, double b, double[] values) {
        boolean fixed = a == 0 || b == 0 || a == b;
        boolean done = true;
        for (int p = groups.entriesByColumn.starts[j]; p < groups.entriesByColumn.starts[j + 1]; p++) {
            int entry = groups.entriesByColumn.items[p];
            int i = groups.pattern.row(entry);
            if (fixed || groups.isDuplicate[entry]) {
                values[entry] = 0;
            } else if (!Double.isFinite(values[entry])) {
                values[entry] = ((atNear[i] - atCentre[i]) / a * b - (atFar[i] - atCentre[i]) / b * a) / (b - a);
                done &= Double.isFinite(values[entry]) || !Double.isFinite(atCentre[i]);
            }
        }
        return done;
    }
}
