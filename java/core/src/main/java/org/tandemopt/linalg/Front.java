package org.tandemopt.linalg;

import java.util.Arrays;

/**
 * A dense symmetric block being eliminated. Column {@code j} holds the lower triangle from index {@code j} on. Above
 * that, index {@code k} keeps what entry {@code (j, k)} was before pivot {@code k} divided it. Each column is an array
 * of its own, because the compiler vectorises only loops that use one index for all arrays.
 */
final class Front {
    double[][] columns = new double[0][];

    /** The position in the plan's order of each row. */
    int[] variables = new int[0];

    int size;

    /** The leading rows, which are complete and so may be pivots. */
    int candidates;

    /** The leading rows that have been eliminated. */
    int eliminated;

    /** Starts a front of zeros, whose variables the caller then names. */
    void reset(int newSize, int newCandidates) {
        if (newSize > columns.length) {
            int capacity = newSize + Math.min(newSize / 4, 64);
            columns = new double[0][]; // Lets the old block be collected first.
            columns = new double[capacity][capacity];
            variables = new int[capacity];
        }
        size = newSize;
        candidates = newCandidates;
        eliminated = 0;
        for (int j = 0; j < newSize; j++) {
            Arrays.fill(columns[j], j, newSize, 0);
        }
    }

    /** Exchanges rows and columns {@code low} and {@code high}. */
    void swap(int low, int high) {
        if (low == high) {
            return;
        }
        double[] first = columns[low];
        double[] second = columns[high];
        for (int k = 0; k < low; k++) {
            exchange(columns[k], low, columns[k], high);
        }
        exchange(first, low, second, high);
        for (int k = low + 1; k < high; k++) {
            exchange(first, k, columns[k], high);
        }
        for (int k = high + 1; k < size; k++) {
            exchange(first, k, second, k);
        }
        int variable = variables[low];
        variables[low] = variables[high];
        variables[high] = variable;
    }

    private static void exchange(double[] a, int i, double[] b, int j) {
        double held = a[i];
        a[i] = b[j];
        b[j] = held;
    }

    /** The largest magnitude in a column from row {@code from} on. */
    double largestBelow(int column, int from) {
        double[] values = columns[column];
        long largest = 0;
        for (int i = from; i < size; i++) {
            largest = Math.max(largest, Double.doubleToRawLongBits(values[i]) & Long.MAX_VALUE);
        }
        return Double.longBitsToDouble(largest);
    }
}
