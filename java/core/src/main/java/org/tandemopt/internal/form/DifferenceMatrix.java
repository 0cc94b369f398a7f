package org.tandemopt.internal.form;

import java.util.Arrays;
import org.tandemopt.Callbacks;
import org.tandemopt.Problem;
import org.tandemopt.Sparsity;

/**
 * The Jacobian of a vector function, from the parabola through three points along each variable. The points straddle x
 * where the bounds allow and lie on one side where not; either way the error is of second order. Where a function is
 * so large that rounding swamps its change, the step is widened.
 */
final class DifferenceMatrix {
    /** Balances truncation against rounding, which leaves a relative error near 1e-10. */
    private static final double STEP = Math.cbrt(Math.ulp(1.0));

    /** Longer steps are tried where rounding may leave a larger relative error than this. */
    private static final double ACCURACY = 1e-6;

    /** The longest step is then 0.4 of the variable's size, which keeps the points near x. */
    private static final int MOST_WIDENINGS = 8;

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

    /** For each row, the size of the terms whose rounding errors are in it. */
    private final double[] magnitudes;

    /** By row, since the columns of one colour share none. */
    private final Widening widening;

    DifferenceMatrix(Callbacks.Vector function, Sparsity pattern, int rows, int columns) {
        this.function = function;
        groups = new ColumnGroups(pattern, rows, columns);
        near = new double[columns];
        far = new double[columns];
        atCentre = new double[rows];
        atNear = new double[rows];
        atFar = new double[rows];
        magnitudes = new double[rows];
        widening = new Widening(rows, ACCURACY);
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
        measureRows(x, values);
        for (int colour = 0; colour < groups.colourCount(); colour++) {
            int round = 0;
            while (widen(problem, x, colour, round, values) && round < MOST_WIDENINGS) {
                round++;
            }
        }
    }

    /** Fills the colour's entries that are not yet finite, and returns whether another attempt would be useless. */
    private boolean probe(Problem problem, double[] x, int colour, Attempt attempt, double[] values) {
        placeColour(problem, x, colour, attempt, attempt == Attempt.NARROW ? 1e-3 : 1);
        function.at(near, atNear);
        function.at(far, atFar);
        boolean done = true;
        for (int p = groups.columnsByColour.starts[colour]; p < groups.columnsByColour.starts[colour + 1]; p++) {
            int j = groups.columnsByColour.items[p];
            done &= fillColumn(j, near[j] - x[j], far[j] - x[j], values);
            near[j] = x[j];
            far[j] = x[j];
        }
        return done;
    }

    private void measureRows(double[] x, double[] values) {
        for (int i = 0; i < magnitudes.length; i++) {
            magnitudes[i] = Math.abs(atCentre[i]);
        }
        for (int entry = 0; entry < groups.pattern.size(); entry++) {
            magnitudes[groups.pattern.row(entry)] += Math.abs(values[entry] * x[groups.pattern.column(entry)]);
        }
    }

    /** Returns whether an entry of the colour wants a longer step. Round 0 only judges the differences at hand. */
    private boolean widen(Problem problem, double[] x, int colour, int round, double[] values) {
        placeColour(problem, x, colour, Attempt.CENTRAL, Math.pow(Widening.GROWTH, round));
        if (round > 0) {
            function.at(near, atNear);
            function.at(far, atFar);
        }
        boolean open = false;
        for (int p = groups.columnsByColour.starts[colour]; p < groups.columnsByColour.starts[colour + 1]; p++) {
            int j = groups.columnsByColour.items[p];
            open |= widenColumn(j, near[j] - x[j], far[j] - x[j], round, size(problem, j, x[j]), values);
            near[j] = x[j];
            far[j] = x[j];
        }
        return open;
    }

    private boolean widenColumn(int j, double a, double b, int round, double size, double[] values) {
        double gain = (Math.abs(b / a) + Math.abs(a / b)) / Math.abs(b - a) + Math.abs(1 / a + 1 / b);
        boolean open = false;
        for (int p = groups.entriesByColumn.starts[j]; p < groups.entriesByColumn.starts[j + 1]; p++) {
            int entry = groups.entriesByColumn.items[p];
            int i = groups.pattern.row(entry);
            if (groups.isDuplicate[entry]) {
                continue;
            }
            double noise = Math.ulp(1.0) * magnitudes[i] * gain;
            if (round == 0) {
                widening.begin(i, values[entry], a * b, noise, 1 / size);
            } else if (widening.isOpen(i)) {
                widening.offer(i, slope(i, a, b), a * b, noise);
                // A method would chase noise until its iteration limit.
                values[entry] = widening.isNoise(i) ? 0 : widening.slope(i);
            }
            open |= widening.isOpen(i);
        }
        return open;
    }

    private void placeColour(Problem problem, double[] x, int colour, Attempt attempt, double stretch) {
        for (int p = groups.columnsByColour.starts[colour]; p < groups.columnsByColour.starts[colour + 1]; p++) {
            int j = groups.columnsByColour.items[p];
            place(problem, j, x[j], attempt, stretch * STEP * size(problem, j, x[j]));
        }
    }

    private static double size(Problem problem, int j, double x) {
        return Math.max(Math.abs(x), 1 / problem.variableScale(j));
    }

    private void place(Problem problem, int j, double x, Attempt attempt, double step) {
        double lower = problem.lowerBound(j);
        double upper = problem.upperBound(j);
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
                values[entry] = slope(i, a, b);
                done &= Double.isFinite(values[entry]) || !Double.isFinite(atCentre[i]);
            }
        }
        return done;
    }

    private double slope(int i, double a, double b) {
        return ((atNear[i] - atCentre[i]) / a * b - (atFar[i] - atCentre[i]) / b * a) / (b - a);
    }
}
