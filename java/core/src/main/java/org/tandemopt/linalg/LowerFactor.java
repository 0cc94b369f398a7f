package org.tandemopt.linalg;

import java.util.Arrays;

/**
 * The unit lower triangle of a factorisation, without its zeros. Columns of small fronts are stored one by one. Those
 * of large fronts are stored in bundles of four that share their row indices, which makes solving twice as fast.
 */
final class LowerFactor {
    private static final int BUNDLE = 4;
    private static final int SHORTEST_BUNDLE = (int) Tune.get("bundle", 12);

    /** Where each column starts. The columns of a bundle hold only the entries in the bundle's own rows. */
    final int[] start;

    int[] rows;
    double[] values;
    private int columnCount;

    /** For each bundle, the pivot that follows it, and the end of its rows. */
    private int[] bundleEnds = new int[0];

    private int bundleCount;
    private int[] bundleRows = new int[0];
    private double[] bundleValues = new double[0];
    private int bundleTop;
    private final long expectedEntries;

    LowerFactor(int size, long expectedEntries) {
        this.expectedEntries = expectedEntries;
        start = new int[size + 1];
        rows = new int[Counts.arrayLength(Math.min(expectedEntries, 4L * size))];
        values = new double[rows.length];
    }

    void clear() {
        columnCount = 0;
        bundleCount = 0;
        bundleTop = 0;
    }

    long entries() {
        return start[columnCount] + (long) BUNDLE * bundleTop;
    }

    /** Stores the eliminated columns of a front. */
    void append(Front front) {
        int k = 0;
        for (; k + BUNDLE <= front.eliminated && front.size - k >= BUNDLE + SHORTEST_BUNDLE; k += BUNDLE) {
            for (int column = k; column < k + BUNDLE; column++) {
                appendColumn(front, column, k + BUNDLE);
            }
            appendBundle(front, k);
        }
        for (; k < front.eliminated; k++) {
            appendColumn(front, k, front.size);
        }
    }

    private void appendColumn(Front front, int k, int end) {
        int top = start[columnCount];
        if (rows.length - top < end - k) {
            rows = Arrays.copyOf(rows, Counts.grown((long) top + end));
            values = Arrays.copyOf(values, rows.length);
        }
        double[] column = front.columns[k];
        for (int i = k + 1; i < end; i++) {
            rows[top] = front.variables[i];
            values[top] = column[i];
            top += column[i] != 0 ? 1 : 0;
        }
        start[++columnCount] = top;
    }

    private void appendBundle(Front front, int k) {
        reserveBundle(front.size - k);
        double[] c0 = front.columns[k];
        double[] c1 = front.columns[k + 1];
        double[] c2 = front.columns[k + 2];
        double[] c3 = front.columns[k + 3];
        int top = bundleTop;
        for (int i = k + BUNDLE; i < front.size; i++) {
            if (c3[i] != 0 || c2[i] != 0 || c1[i] != 0 || c0[i] != 0) {
                bundleValues[BUNDLE * top] = c0[i];
                bundleValues[BUNDLE * top + 1] = c1[i];
                bundleValues[BUNDLE * top + 2] = c2[i];
                bundleValues[BUNDLE * top + 3] = c3[i];
                bundleRows[top++] = front.variables[i];
            }
        }
        bundleTop = top;
        bundleEnds[2 * bundleCount] = columnCount;
        bundleEnds[2 * bundleCount++ + 1] = top;
    }

    private void reserveBundle(int length) {
        if (bundleRows.length - bundleTop < length) {
            // Growing is a copy of the largest array there is, so the first size is already the one predicted.
            long predicted = (expectedEntries - 2L * start.length) / BUNDLE;
            long needed = (long) bundleTop + length;
            long capacity = needed <= predicted ? predicted : Counts.grown(needed);
            bundleValues = Arrays.copyOf(bundleValues, Counts.arrayLength(BUNDLE * capacity));
            bundleRows = Arrays.copyOf(bundleRows, (int) capacity);
        }
        if (2 * bundleCount == bundleEnds.length) {
            bundleEnds = Arrays.copyOf(bundleEnds, 4 * bundleCount + 16);
        }
    }

    /**
     * Solves {@code L D L' x = b} in place.
     *
     * @param x the right-hand side and then the solution, by variable
     * @param y room for one number more than there are rows, of which the last is zero
     */
    void solve(Pivots pivots, double[] x, double[] y) {
        int column = 0;
        for (int bundle = 0; bundle < bundleCount; bundle++) {
            forward(pivots.variables, column, bundleEnds[2 * bundle], x, y);
            column = bundleEnds[2 * bundle];
            forwardBundle(bundle, x, y);
        }
        forward(pivots.variables, column, columnCount, x, y);
        divide(pivots, y);
        column = columnCount;
        for (int bundle = bundleCount - 1; bundle >= 0; bundle--) {
            backward(pivots.variables, bundleEnds[2 * bundle], column, x, y);
            column = bundleEnds[2 * bundle];
            backwardBundle(bundle, x, y);
        }
        backward(pivots.variables, 0, column, x, y);
    }

    private void forward(int[] variables, int from, int to, double[] x, double[] y) {
        int at = start[from];
        for (int k = from; k < to; k++) {
            double known = x[variables[k]];
            y[k] = known;
            for (int end = start[k + 1]; at < end; at++) {
                x[rows[at]] -= values[at] * known;
            }
        }
    }

    private void forwardBundle(int bundle, double[] x, double[] y) {
        int k = bundleEnds[2 * bundle] - BUNDLE;
        double y0 = y[k];
        double y1 = y[k + 1];
        double y2 = y[k + 2];
        double y3 = y[k + 3];
        double[] l = bundleValues;
        for (int at = firstRowOf(bundle), end = bundleEnds[2 * bundle + 1]; at < end; at++) {
            int v = BUNDLE * at;
            x[bundleRows[at]] -= (l[v] * y0 + l[v + 1] * y1) + (l[v + 2] * y2 + l[v + 3] * y3);
        }
    }

    private void divide(Pivots pivots, double[] y) {
        double[] diagonal = pivots.inverseDiagonal;
        double[] coupling = pivots.inverseCoupling;
        double before = 0;
        for (int k = 0; k < columnCount; k++) {
            double own = y[k];
            y[k] = coupling[k] * before + diagonal[k] * own + coupling[k + 1] * y[k + 1];
            before = own;
        }
    }

    private void backward(int[] variables, int from, int to, double[] x, double[] y) {
        int at = start[to] - 1;
        for (int k = to - 1; k >= from; k--) {
            double sum = y[k];
            for (int first = start[k]; at >= first; at--) {
                sum -= values[at] * x[rows[at]];
            }
            x[variables[k]] = sum;
        }
    }

    private void backwardBundle(int bundle, double[] x, double[] y) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        double[] l = bundleValues;
        for (int at = bundleEnds[2 * bundle + 1] - 1, first = firstRowOf(bundle); at >= first; at--) {
            int v = BUNDLE * at;
            double known = x[bundleRows[at]];
            s0 += l[v] * known;
            s1 += l[v + 1] * known;
            s2 += l[v + 2] * known;
            s3 += l[v + 3] * known;
        }
        int k = bundleEnds[2 * bundle] - BUNDLE;
        y[k] -= s0;
        y[k + 1] -= s1;
        y[k + 2] -= s2;
        y[k + 3] -= s3;
    }

    private int firstRowOf(int bundle) {
        return bundle == 0 ? 0 : bundleEnds[2 * bundle - 1];
    }
}
