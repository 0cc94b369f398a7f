package org.tandemopt.linalg;

/** Subtracts the effect of a run of pivots from later columns of a front. Most of the arithmetic happens here. */
final class SchurUpdate {
    /** From this length on, vector instructions repay the set-up of their loop. */
    private static final int LONG_COLUMN = (int) Tune.get("long", 64);

    private SchurUpdate() {}

    /** Applies pivots {@code firstPivot} to {@code endPivot} to columns {@code from} to {@code to}, ends excluded. */
    static void apply(Front front, int firstPivot, int endPivot, int from, int to) {
        double[][] columns = front.columns;
        int size = front.size;
        int pivot = firstPivot + ((endPivot - firstPivot) & ~3);
        if (pivot > firstPivot) {
            applyInFours(columns, firstPivot, pivot, from, to, size);
        }
        if (pivot + 2 <= endPivot) {
            applyTwo(columns, pivot, from, to, size);
            pivot += 2;
        }
        if (pivot < endPivot) {
            applyOne(columns, pivot, from, to, size);
        }
    }

    private static void applyInFours(double[][] columns, int firstPivot, int endPivot, int from, int to, int size) {
        int j = from;
        for (; j < to && (size - j >= LONG_COLUMN || ((to - j) & 1) == 1); j++) {
            for (int k = firstPivot; k < endPivot; k += 4) {
                fourOnOne(columns, k, columns[j], j, size);
            }
        }
        for (; j < to; j += 2) {
            for (int k = firstPivot; k < endPivot; k += 4) {
                fourOnTwo(columns, k, j, size);
            }
        }
    }

    private static void fourOnOne(double[][] columns, int k, double[] target, int from, int size) {
        double w0 = target[k];
        double w1 = target[k + 1];
        double w2 = target[k + 2];
        double w3 = target[k + 3];
        double[] l0 = columns[k];
        double[] l1 = columns[k + 1];
        double[] l2 = columns[k + 2];
        double[] l3 = columns[k + 3];
        for (int i = from; i < size; i++) {
            target[i] -= (l0[i] * w0 + l1[i] * w1) + (l2[i] * w2 + l3[i] * w3);
        }
    }

    /** Also writes the entry just above the second column's diagonal, which nothing reads before it is set again. */
    private static void fourOnTwo(double[][] columns, int k, int j, int size) {
        double[] left = columns[j];
        double[] right = columns[j + 1];
        double v0 = left[k];
        double v1 = left[k + 1];
        double v2 = left[k + 2];
        double v3 = left[k + 3];
        double w0 = right[k];
        double w1 = right[k + 1];
        double w2 = right[k + 2];
        double w3 = right[k + 3];
        double[] l0 = columns[k];
        double[] l1 = columns[k + 1];
        double[] l2 = columns[k + 2];
        double[] l3 = columns[k + 3];
        for (int i = j; i < size; i++) {
            double a = l0[i];
            double b = l1[i];
            double c = l2[i];
            double d = l3[i];
            left[i] -= (a * v0 + b * v1) + (c * v2 + d * v3);
            right[i] -= (a * w0 + b * w1) + (c * w2 + d * w3);
        }
    }

    private static void applyTwo(double[][] columns, int k, int from, int to, int size) {
        double[] l0 = columns[k];
        double[] l1 = columns[k + 1];
        for (int j = from; j < to; j++) {
            double[] target = columns[j];
            double w0 = target[k];
            double w1 = target[k + 1];
            if (w0 != 0 || w1 != 0) {
                for (int i = j; i < size; i++) {
                    target[i] -= l0[i] * w0 + l1[i] * w1;
                }
            }
        }
    }

    private static void applyOne(double[][] columns, int k, int from, int to, int size) {
        double[] multipliers = columns[k];
        for (int j = from; j < to; j++) {
            double[] target = columns[j];
            double weight = target[k];
            if (weight != 0) {
                for (int i = j; i < size; i++) {
                    target[i] -= multipliers[i] * weight;
                }
            }
        }
    }
}
