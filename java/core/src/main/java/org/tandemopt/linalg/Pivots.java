package org.tandemopt.linalg;

import java.util.Arrays;

/**
 * The block diagonal of a factorisation, kept as its inverse, and the judge of each pivot's sign. A sign means
 * something only if the pivot stands clear of the rounding error in the terms that were summed to make it.
 */
final class Pivots {
    /** A pivot below this fraction of its terms is rounding error. */
    private static final double NOISE = Tune.get("noise", 1e-15);

    /** A pivot below this fraction of terms that have grown might have the other sign under stricter pivoting. */
    private static final double SUSPECT = 1e-13;

    /** Terms of an equilibrated matrix that sum to more than this have grown. */
    private static final double GROWN = 1e3;

    private static final double STAND_IN_FOR_ZERO = 1e-20;

    /** The variable of each pivot, in the order of elimination. */
    final int[] variables;

    final double[] inverseDiagonal;

    /** Element {@code k} couples pivots {@code k - 1} and {@code k}, and is zero unless they form a block. */
    final double[] inverseCoupling;

    /** For each variable, the sum of the magnitudes of the terms subtracted from its diagonal. */
    final double[] mass;

    int count;
    Inertia inertia = new Inertia();

    Pivots(int size) {
        variables = new int[size];
        inverseDiagonal = new double[size];
        inverseCoupling = new double[size + 1];
        mass = new double[size];
    }

    void restart(Inertia counts) {
        Arrays.fill(mass, 0);
        count = 0;
        inertia = counts;
        counts.clear();
    }

    /** Records a 1x1 pivot and returns its inverse. A zero pivot is replaced, so that solving stays possible. */
    double addSingle(int variable, double pivot) {
        double terms = mass[variable];
        double usable = pivot;
        if (isSignificant(Math.abs(pivot), terms, terms)) {
            inertia.addPivot(pivot);
        } else {
            inertia.addPivot(0);
            usable = Math.copySign(Math.max(NOISE * terms, STAND_IN_FOR_ZERO), pivot);
        }
        return append(variable, 1 / usable, 0);
    }

    /** Records the 2x2 pivot {@code [a, b; b, c]}, whose determinant is not zero. */
    void addBlock(int first, int second, double a, double b, double c) {
        double determinant = a * c - b * b;
        double terms = mass[first] * (Math.abs(c) + Math.abs(b)) + mass[second] * (Math.abs(a) + Math.abs(b));
        boolean significant = isSignificant(Math.abs(determinant), terms, mass[first] + mass[second]);
        inertia.addBlock(significant ? determinant : 0, a + c);
        double inverse = 1 / determinant;
        append(first, c * inverse, 0);
        append(second, a * inverse, -b * inverse);
    }

    private boolean isSignificant(double magnitude, double terms, double growth) {
        if (magnitude > SUSPECT * terms + Double.MIN_NORMAL) {
            return true;
        }
        if (growth > GROWN) {
            inertia.doubt();
        }
        return magnitude > NOISE * terms + Double.MIN_NORMAL;
    }

    private double append(int variable, double diagonal, double coupling) {
        variables[count] = variable;
        inverseDiagonal[count] = diagonal;
        inverseCoupling[count++] = coupling;
        return diagonal;
    }
}
