package org.tandemopt.internal.method.algencan;

import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.method.StepRecord;

/** Seeks a zero of the augmented Lagrangian's projected gradient in the box, one step at a time. */
interface Subproblem {
    /** The iterate. Its functions, derivatives, multipliers and Lagrangian gradient are current. */
    Point point();

    /** Starts on new estimates or penalties, from the functions and derivatives that {@link #point} holds. */
    void restart();

    /** How far the iterate is from a solution, in the units of the gradient. */
    double residual();

    /** Moves to a better iterate and describes the move. Returns false if it cannot. */
    boolean step(double tolerance, StepRecord record);

    /** Multipliers that may prove the iterate optimal when its own, which carry the penalties' rounding, do not. */
    default boolean refineMultipliers(double[] y) {
        return false;
    }
}
