package org.tandemopt.internal.diagnosis;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Finds rows that repeat another, up to a factor: their gradients are parallel, and both are active or equally far from
 * a bound. Sorting by a random projection brings such rows together, whatever the pattern.
 */
final class Repeats {
    /** How many of its predecessors in the sorted order a row is compared with. */
    private static final int WINDOW = 8;

    private final Sample sample;
    private final SparseRows pattern;
    private final double tolerance;

    private Repeats(Sample sample, double tolerance) {
        this.sample = sample;
        this.pattern = sample.pattern;
        this.tolerance = tolerance;
    }

    /** For each row, the row that it repeats, or -1. */
    static int[] originals(Sample sample, double tolerance) {
        return new Repeats(sample, tolerance).find();
    }

    private int[] find() {
        double[] direction =
                new SplittableRandom(1).doubles(sample.x.length, -1, 1).toArray();
        IntStream comparable = IntStream.range(0, sample.rows.length)
                .filter(i -> sample.isBounded(i) && sample.isDefined(i) && sample.rowNorms[i] > 0);
        int[] sorted = Ranking.descending(comparable, i -> Math.abs(slope(i, direction)));
        int[] originals = new int[sample.rows.length];
        Arrays.fill(originals, -1);
        for (int k = 1; k < sorted.length; k++) {
            for (int back = k - 1; back >= Math.max(0, k - WINDOW) && originals[sorted[k]] < 0; back--) {
                int other = sorted[back];
                if (repeats(sorted[k], other)) {
                    originals[sorted[k]] = originals[other] < 0 ? other : originals[other];
                }
            }
        }
        return originals;
    }

    private double slope(int i, double[] direction) {
        double sum = 0;
        for (int slot = pattern.starts[i]; slot < pattern.starts[i + 1]; slot++) {
            sum += sample.jacobian[slot] * direction[pattern.columns[slot]];
        }
        return sum / sample.rowNorms[i];
    }

    private boolean repeats(int i, int other) {
        double factor = factorBetween(i, other);
        if (Double.isNaN(factor)) {
            return false;
        }
        double below = sample.problem.rowLowerBound(other) - sample.rows[other];
        double above = sample.problem.rowUpperBound(other) - sample.rows[other];
        return (sample.isActive(i) && sample.isActive(other))
                || Sample.isOn(sample.problem.rowLowerBound(i) - sample.rows[i], factor * (factor > 0 ? below : above))
                || Sample.isOn(sample.problem.rowUpperBound(i) - sample.rows[i], factor * (factor > 0 ? above : below));
    }

    /** What the other row's gradient must be multiplied by to give row i's, or NaN if they are not parallel. */
    private double factorBetween(int i, int other) {
        double factor = Double.NaN;
        int p = nextNonzero(i, pattern.starts[i]);
        int q = nextNonzero(other, pattern.starts[other]);
        while (p >= 0 && q >= 0 && pattern.columns[p] == pattern.columns[q]) {
            double ratio = sample.jacobian[p] / sample.jacobian[q];
            if (Math.abs(ratio - factor) > tolerance * Math.abs(factor)) {
                return Double.NaN;
            }
            factor = ratio;
            p = nextNonzero(i, p + 1);
            q = nextNonzero(other, q + 1);
        }
        return p < 0 && q < 0 ? factor : Double.NaN;
    }

    private int nextNonzero(int i, int from) {
        for (int slot = from; slot < pattern.starts[i + 1]; slot++) {
            if (sample.jacobian[slot] != 0) {
                return slot;
            }
        }
        return -1;
    }
}
