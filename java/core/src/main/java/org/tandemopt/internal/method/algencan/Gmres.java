package org.tandemopt.internal.method.algencan;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.tandemopt.internal.Vectors;

/** Restarted GMRES, for a square system that is known by its products. */
final class Gmres {
    /** Small systems get a whole basis, with which the method is a direct one. */
    private static final int WHOLE_BASIS = 300;

    private static final int SHORT_BASIS = 30;
    private static final int MOST_CYCLES = 100;

    /** A cycle must leave less than this share of its residual for another to follow. */
    private static final double STAGNATION = 0.99;

    @FunctionalInterface
    interface Operator {
        void multiply(double[] vector, double[] product);
    }

    private final double[][] basis;

    /** The columns of the Hessenberg matrix, made triangular by the rotations. */
    private final double[][] columns;

    private final double[] cosines;
    private final double[] sines;
    private final double[] projection;

    Gmres(int size) {
        int length = size <= WHOLE_BASIS ? size : SHORT_BASIS;
        basis = new double[length + 1][size];
        columns = new double[length][length + 1];
        cosines = new double[length];
        sines = new double[length];
        projection = new double[length + 1];
    }

    /** Improves on x = 0 until the residual's length is at most {@code target}, it stagnates, or it is told to stop. */
    void solve(Operator operator, double[] rhs, double target, BooleanSupplier stop, double[] x) {
        Arrays.fill(x, 0);
        Vectors.copy(rhs, basis[0]);
        for (int cycle = 0; cycle < MOST_CYCLES && !stop.getAsBoolean(); cycle++) {
            double before = normalize(basis[0]);
            projection[0] = before;
            int size = 0;
            while (size < columns.length && Math.abs(projection[size]) > target && extend(operator, size)) {
                size++;
            }
            double after = Math.abs(projection[size]);
            addCombination(size, x);
            if (!(after > target && after < STAGNATION * before)) {
                return;
            }
            operator.multiply(x, basis[0]);
            Vectors.addScaled(rhs, -1, basis[0], basis[0]);
        }
    }

    /** Adds basis vector k + 1. Returns false if the operator is singular on the basis, or not finite. */
    private boolean extend(Operator operator, int k) {
        double[] next = basis[k + 1];
        double[] column = columns[k];
        operator.multiply(basis[k], next);
        for (int i = 0; i <= k; i++) {
            column[i] = Vectors.dot(next, basis[i]);
            Vectors.addScaled(next, -column[i], basis[i], next);
        }
        double below = normalize(next);
        for (int i = 0; i < k; i++) {
            double upper = cosines[i] * column[i] + sines[i] * column[i + 1];
            column[i + 1] = cosines[i] * column[i + 1] - sines[i] * column[i];
            column[i] = upper;
        }
        double pivot = Math.hypot(column[k], below);
        if (!(pivot > 0 && Double.isFinite(pivot))) {
            return false;
        }
        cosines[k] = column[k] / pivot;
        sines[k] = below / pivot;
        column[k] = pivot;
        projection[k + 1] = -sines[k] * projection[k];
        projection[k] *= cosines[k];
        return true;
    }

    private void addCombination(int size, double[] x) {
        for (int k = size - 1; k >= 0; k--) {
            double weight = projection[k] / columns[k][k];
            for (int i = 0; i < k; i++) {
                projection[i] -= weight * columns[k][i];
            }
            Vectors.addScaled(x, weight, basis[k], x);
        }
    }

    private static double normalize(double[] vector) {
        double length = Math.sqrt(Vectors.dot(vector, vector));
        Vectors.scale(length > 0 ? 1 / length : 0, vector);
        return length;
    }
}
