package org.tandemopt.internal.diagnosis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * Finds the wrong entries of a matrix that claims to be the Jacobian of a vector function. It compares derivatives along
 * a random direction over many variables at once, and halves the range where they disagree. So it needs few evaluations
 * at any size, and sees entries that the pattern lacks, which coloured differences would hide.
 */
final class DerivativeSearch {
    /** An entry in dispute. */
    record Entry(int row, int column, double given, double estimated, boolean inPattern) {}

    static final int MOST_ENTRIES = 20;

    private static final double TOLERANCE = 1e-4;

    /** Stricter, so that a small wrong entry shows beside large right ones. */
    private static final double RANGE_TOLERANCE = 1e-7;

    private static final double USUAL_STEP = 1e-5;
    private static final double[] STEPS = {USUAL_STEP, 1e-3, 1e-7, 1e-9};

    /** The first ranges are as narrow as this many touched numbers allow. */
    private static final double WORK = 5e6;

    private final Sample sample;
    private final BiConsumer<double[], double[]> function;
    private final SparseRows pattern;
    private final double[] matrix;
    private final double noise;
    private final double[] weights;
    private final double[] direction;
    private final double[] trial;

    /** The function at x, and one, two and three steps along the direction. */
    private final double[][] values;

    /** The size of the terms whose rounding errors are in each function. */
    private final double[] magnitudes;

    private final List<Entry> found = new ArrayList<>();

    /** The noise is the relative error of the function's values. */
    DerivativeSearch(
            Sample sample, BiConsumer<double[], double[]> function, SparseRows pattern, double[] matrix, double noise) {
        this.sample = sample;
        this.function = function;
        this.pattern = pattern;
        this.matrix = matrix;
        this.noise = noise;
        weights = new SplittableRandom(2).doubles(sample.x.length, 0.5, 1).toArray();
        direction = new double[sample.x.length];
        trial = new double[sample.x.length];
        values = new double[4][pattern.starts.length - 1];
        function.accept(sample.x, values[0]);
        magnitudes = Arrays.stream(values[0]).map(Math::abs).toArray();
        for (int slot = 0; slot < matrix.length; slot++) {
            double term = Math.abs(matrix[slot] * sample.x[pattern.columns[slot]]);
            magnitudes[pattern.rows[slot]] += Double.isFinite(term) ? term : 0;
        }
    }

    /** The first few wrong entries, by column. */
    List<Entry> findAll() {
        int n = direction.length;
        int width = (int) Math.min(n, Math.ceil(n / WORK * (n + magnitudes.length + matrix.length)));
        for (int from = 0; from < n; from += width) {
            search(from, Math.min(n, from + width));
        }
        return found;
    }

    /** Whether one entry is wrong; a list of that entry, or an empty one. */
    List<Entry> check(int row, int column) {
        confirm(new int[] {row}, column);
        return found;
    }

    private void search(int from, int until) {
        if (found.size() >= MOST_ENTRIES) {
            return;
        }
        probe(from, until, USUAL_STEP);
        int[] suspects = IntStream.range(0, magnitudes.length)
                .filter(i -> isSuspect(i, until - from == 1))
                .toArray();
        if (suspects.length > 0 && until - from == 1) {
            confirm(suspects, from);
        } else if (suspects.length > 0) {
            int middle = (from + until) >>> 1;
            search(from, middle);
            search(middle, until);
        }
    }

    /** A single variable is cheap to look at with other steps, so there an uncertain difference is suspect too. */
    private boolean isSuspect(int i, boolean single) {
        double claimed = 0;
        double largestTerm = 0;
        for (int slot = pattern.starts[i]; slot < pattern.starts[i + 1]; slot++) {
            double move = direction[pattern.columns[slot]];
            double term = move == 0 ? 0 : matrix[slot] * move;
            claimed += term;
            largestTerm = Math.max(largestTerm, Math.abs(term));
        }
        double allowed = single ? TOLERANCE * largestTerm : RANGE_TOLERANCE * largestTerm + uncertainty(i);
        boolean agrees = Double.isFinite(claimed) && Math.abs(claimed - slope(i)) <= allowed;
        return !agrees && Double.isFinite(values[0][i]);
    }

    /** An entry is wrong if no step confirms it, and the most reliable step rules it out. */
    private void confirm(int[] rows, int column) {
        double[] estimates = new double[rows.length];
        double[] errors = new double[rows.length];
        boolean[] confirmed = new boolean[rows.length];
        Arrays.fill(errors, Double.POSITIVE_INFINITY);
        for (double step : STEPS) {
            probe(column, column + 1, step);
            for (int k = 0; k < rows.length; k++) {
                double estimate = slope(rows[k]) / direction[column];
                double error = uncertainty(rows[k]) / Math.abs(direction[column]);
                confirmed[k] |= Math.abs(estimate - given(rows[k], column)) < TOLERANCE * Math.abs(estimate);
                if (error < errors[k]) {
                    estimates[k] = estimate;
                    errors[k] = error;
                }
            }
        }
        for (int k = 0; k < rows.length && found.size() < MOST_ENTRIES; k++) {
            double given = given(rows[k], column);
            boolean possible = Math.abs(given - estimates[k]) <= TOLERANCE * Math.abs(estimates[k]) + 10 * errors[k];
            if (!confirmed[k] && !possible && Double.isFinite(errors[k])) {
                double estimate = Math.abs(estimates[k]) <= errors[k] ? 0 : estimates[k];
                found.add(new Entry(rows[k], column, given, estimate, pattern.slotOf(rows[k], column) >= 0));
            }
        }
    }

    private double given(int row, int column) {
        int slot = pattern.slotOf(row, column);
        return slot < 0 ? 0 : matrix[slot];
    }

    /** Steps to one side only, the one with room, so as to stay within the bounds. */
    private void probe(int from, int until, double step) {
        double[] x = sample.x;
        Arrays.fill(direction, 0);
        for (int j = from; j < until; j++) {
            double unit = Math.min(1, sample.problem.upperBound(j) - sample.problem.lowerBound(j));
            double wanted = step * weights[j] * Math.max(unit, Math.abs(x[j]));
            double up = Math.min(wanted, (sample.problem.upperBound(j) - x[j]) / 4);
            double down = Math.min(wanted, (x[j] - sample.problem.lowerBound(j)) / 4);
            direction[j] = (x[j] + (up >= down ? up : -down)) - x[j];
        }
        for (int steps = 1; steps < values.length; steps++) {
            for (int j = 0; j < x.length; j++) {
                trial[j] = x[j] + steps * direction[j];
            }
            function.accept(trial, values[steps]);
        }
    }

    /** The derivative along the direction, from the cubic through the four values. */
    private double slope(int i) {
        return 3 * rise(1, i) - 1.5 * rise(2, i) + rise(3, i) / 3;
    }

    /** How far the cubic's slope is from the parabola's, plus rounding. */
    private double uncertainty(int i) {
        double size = magnitudes[i] + Math.abs(rise(3, i));
        return Math.abs(rise(1, i) - rise(2, i) + rise(3, i) / 3) + 10 * noise * size;
    }

    private double rise(int steps, int i) {
        return values[steps][i] - values[0][i];
    }
}
