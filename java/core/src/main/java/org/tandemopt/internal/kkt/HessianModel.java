package org.tandemopt.internal.kkt;

import org.tandemopt.Sparsity;
import org.tandemopt.internal.form.Point;

/** The source of the Newton system's H: a sparse part, and perhaps a part of low rank. */
interface HessianModel {
    /** The pattern of the sparse part. */
    Sparsity pattern();

    /** Whether these are the true second derivatives of a problem with linear rows and a quadratic objective. */
    default boolean isOfQuadraticProgram() {
        return false;
    }

    /** Writes the sparse part of the Hessian of {@code point.rho f + y'c}, or of its approximation. */
    void evaluate(Point point, double[] y, double[] values);

    /** The part of low rank, as of the last evaluation. */
    default LowRank lowRank() {
        return LowRank.NONE;
    }

    /** Forgets earlier points. */
    default void reset() {}
}
