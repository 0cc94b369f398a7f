package org.tandemopt.internal.method.primaldual;

import java.util.Arrays;

/** What a {@link Policy} sets and the loop obeys. The objective's weight ρ is kept with the point. */
final class Parameters {
    /** λ, the estimate of y. */
    final double[] lambda;

    /** σ, the penalty parameter. */
    double sigma;

    /** The weight of the barrier: the papers' ρμ. */
    double mu;

    /** δ of the next outer step; inner steps use σ. */
    double outerDualShift;

    /** The least θ. */
    double shiftFloor;

    /** τ, the share of a distance to a bound that one step may use up. */
    double tau;

    /** ε, the value of |Φ| at which the inner iterations end. */
    double innerTolerance;

    /** ν₁, the weight in the merit function of the error in y. */
    double rowDualWeight;

    /** ν₂, the weight in the merit function of the error in z. */
    double boundDualWeight;

    /** The merit function adds this times μt for each one-sided bound. */
    double damping;

    /** Divides the dual and complementarity parts of the residuals. */
    double dualScale;

    Parameters(int rows) {
        lambda = new double[rows];
    }

    void reset() {
        Arrays.fill(lambda, 0);
        sigma = 1;
        mu = 0;
        outerDualShift = 0;
        shiftFloor = 0;
        tau = 0.99;
        innerTolerance = 0;
        rowDualWeight = 0;
        boundDualWeight = 0;
        damping = 0;
        dualScale = 1;
    }
}
