package org.tandemopt.internal.kkt;

import org.jspecify.annotations.Nullable;
import org.tandemopt.internal.Vectors;

/**
 * Takes the place of the inertia search in an LP or a convex QP. There only rounding or a singular matrix can give the
 * wrong inertia, so the matrix is factorised once more with slight shifts, and those factors are used as they are.
 */
final class ConvexRegularization {
    private static final double FIRST_SHIFT = 1e-10;
    private static final double LEAST_SHIFT = 1e-14;
    private static final double LARGEST_DUAL_SHIFT = 1e-6;
    private static final double RISE = 100;

    /** The next matrix is likely to be singular too, so θ fades by this factor a step. */
    private static final double FADE = 0.3;

    /** Null until a wrong inertia has raised the question. */
    private @Nullable Boolean convex;

    private double shift;

    void reset() {
        convex = null;
        shift = 0;
    }

    /** What is left of the last θ, for the first factorisation of a step. */
    double nextShift() {
        shift = FADE * shift < LEAST_SHIFT ? 0 : FADE * shift;
        return shift;
    }

    /** Follows a factorisation with the wrong inertia. Returns false if the problem is not known to be convex. */
    boolean mend(NewtonSystem system) {
        double theta = system.shift();
        double delta = system.dualShift();
        if (convex == null) {
            convex = system.hasConstantConvexHessian();
        }
        if (convex) {
            shift = Math.max(RISE * theta, FIRST_SHIFT);
            system.factorize(shift, Math.max(delta, Vectors.clip(RISE * delta, LEAST_SHIFT, LARGEST_DUAL_SHIFT)));
        }
        return convex;
    }
}
