package org.tandemopt.internal.kkt;

import org.tandemopt.internal.Vectors;

/** The matrix {@code Σ signs[k] columns[k] columns[k]'} over the first {@link #rank} columns. */
final class LowRank {
    static final LowRank NONE = new LowRank(0, 0);

    final double[][] columns;
    final double[] signs;
    int rank;

    LowRank(int capacity, int length) {
        columns = new double[capacity][length];
        signs = new double[capacity];
    }

    /** Adds the product with the leading part of {@code x} to that of {@code out}. */
    void addProduct(double[] x, double[] out) {
        for (int k = 0; k < rank; k++) {
            Vectors.addScaled(out, signs[k] * Vectors.dot(columns[k], x), columns[k], out);
        }
    }
}
