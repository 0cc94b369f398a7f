package org.tandemopt.internal.form;

/**
 * Recovers slopes that rounding has swamped, from differences over ever longer steps. Each two in a row are
 * extrapolated to a step of zero, and each such estimate is judged by its rounding error and by its distance from the
 * next. An entry keeps its best estimate, and closes when that is good enough or the later ones get worse.
 *
 * <p>A difference comes with its <i>span</i>, the product of its two offsets, to which its truncation error is
 * proportional, and its <i>noise</i>, a bound on its rounding error.
 */
public final class Widening {
    /** The ratio of one step to the last. */
    public static final double GROWTH = 4;

    /** An estimate is much closer to the truth than to the next one, whose truncation error is far larger. */
    private static final double DISTANCE_SHARE = 1.0 / 8;

    private static final double WORSE = 4;

    private final double accuracy;
    private final boolean[] open;
    private final double[] units;
    private final double[] best;
    private final double[] bestErrors;
    private final double[] bestNoises;
    private final double[] estimates;
    private final double[] estimateNoises;
    private final double[] lastSlopes;
    private final double[] lastSpans;
    private final double[] lastNoises;

    /** Makes room for some entries, whose relative error is to fall below the accuracy. */
    public Widening(int size, double accuracy) {
        this.accuracy = accuracy;
        open = new boolean[size];
        units = new double[size];
        best = new double[size];
        bestErrors = new double[size];
        bestNoises = new double[size];
        estimates = new double[size];
        estimateNoises = new double[size];
        lastSlopes = new double[size];
        lastSpans = new double[size];
        lastNoises = new double[size];
    }

    /** Takes an entry's first difference. The error of a slope below the unit is measured against the unit. */
    public void begin(int k, double slope, double span, double noise, double unit) {
        units[k] = unit;
        best[k] = slope;
        bestErrors[k] = Double.POSITIVE_INFINITY;
        bestNoises[k] = noise;
        estimates[k] = slope;
        estimateNoises[k] = noise;
        remember(k, slope, span, noise);
        open[k] = Double.isFinite(noise) && isTooLarge(k, noise);
    }

    /** Takes an open entry's next difference. One that is not finite, or hardly wider, closes the entry. */
    public void offer(int k, double slope, double span, double noise) {
        double next = lastSlopes[k] + (lastSlopes[k] - slope) * (lastSpans[k] / (span - lastSpans[k]));
        if (!Double.isFinite(next) || Math.abs(span) < 2 * Math.abs(lastSpans[k])) {
            open[k] = false;
            return;
        }
        double error = estimateNoises[k] + DISTANCE_SHARE * Math.abs(next - estimates[k]);
        if (error < bestErrors[k]) {
            best[k] = estimates[k];
            bestErrors[k] = error;
            bestNoises[k] = estimateNoises[k];
        }
        open[k] = error <= WORSE * bestErrors[k] && isTooLarge(k, bestErrors[k]);
        estimates[k] = next;
        estimateNoises[k] = lastNoises[k];
        remember(k, slope, span, noise);
    }

    /** Whether a longer step may still improve an entry. */
    public boolean isOpen(int k) {
        return open[k];
    }

    public double slope(int k) {
        return best[k];
    }

    /** Whether the slope may be rounding error alone. */
    boolean isNoise(int k) {
        return Math.abs(best[k]) <= bestNoises[k];
    }

    /** An estimate of the slope's error. */
    public double error(int k) {
        return Double.isFinite(bestErrors[k]) ? bestErrors[k] : lastNoises[k];
    }

    private boolean isTooLarge(int k, double error) {
        return error > accuracy * Math.max(Math.abs(best[k]), units[k]);
    }

    private void remember(int k, double slope, double span, double noise) {
        lastSlopes[k] = slope;
        lastSpans[k] = span;
        lastNoises[k] = noise;
    }
}
