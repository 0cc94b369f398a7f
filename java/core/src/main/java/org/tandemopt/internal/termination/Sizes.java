package org.tandemopt.internal.termination;

import java.util.Arrays;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;

/**
 * The size of each variable, against which errors are measured. With u the variable's unit, it is
 *
 * <pre>
 * d = min(|x| + 1e-4 u, 100 |x - start| + 1e-4 max(|x|, u))
 * </pre>
 *
 * The first term follows a change of units, and the second keeps an offset from loosening the tests.
 */
final class Sizes {
    /** The share of its unit that a variable at zero keeps as its size. */
    static final double FLOOR = 1e-4;

    private static final double MULTIPLE_OF_TRAVEL = 100;

    /** A unit counts up to this multiple of the least that its variable has had. */
    private static final double MOST_GROWTH = 100;

    /** At the point measured last. A fixed variable is data, and has only the first term. */
    final double[] values;

    private final StandardForm form;
    private double[] start = {};

    /** The largest factor that each variable has been scaled by in this solve. */
    private final double[] largestFactors;

    Sizes(StandardForm form) {
        this.form = form;
        values = new double[form.n];
        largestFactors = new double[form.n];
    }

    /** Takes the start of the loaded problem. */
    void begin() {
        start = form.problem().start();
        Arrays.fill(largestFactors, 0);
    }

    void measure(Point point) {
        for (int j = 0; j < form.n; j++) {
            double magnitude = Math.abs(point.v[j]);
            double travel = Math.abs(point.v[j] - start[j] * form.units.variable(j));
            largestFactors[j] = Math.max(largestFactors[j], form.units.variable(j));
            double floor = floor(j);
            double moved = MULTIPLE_OF_TRAVEL * travel + Math.max(FLOOR * magnitude, floor);
            values[j] = magnitude + floor < moved || form.isFixed(j) ? magnitude + floor : moved;
        }
    }

    /** Returns the first term alone, which rounding errors follow. */
    double[] magnitudes(Point point) {
        double[] magnitudes = new double[form.n];
        Arrays.setAll(magnitudes, j -> Math.abs(point.v[j]) + floor(j));
        return magnitudes;
    }

    /**
     * A unit that has followed a runaway variable must not loosen the tests once the variable is back. Nor may one that
     * exceeds the bounds, as a slope that has nearly underflowed can suggest.
     */
    private double floor(int j) {
        double allowed = MOST_GROWTH * form.units.variable(j);
        double unit = allowed < largestFactors[j] ? allowed / largestFactors[j] : 1;
        double largest = -form.lower[j] > form.upper[j] ? -form.lower[j] : form.upper[j];
        return FLOOR * (largest < unit && !form.isFixed(j) ? largest : unit);
    }

    /** What a distance to a bound is compared with. A variable that its bounds keep from zero needs no floor. */
    double nearBound(Point point, int j) {
        return form.lower[j] > 0 || form.upper[j] < 0 ? Math.min(values[j], Math.abs(point.v[j])) : values[j];
    }
}
