package org.tandemopt.internal.method.algencan;

import org.tandemopt.internal.form.Point;

/** Finds a Newton direction for the augmented Lagrangian in one face of the box. */
interface FaceNewton {
    /**
     * Writes a direction of descent that moves only free variables. Returns false if there is none.
     *
     * @param radius how far to trust a model that is not convex
     * @param advance how much of the subproblem is done, from 0 to 1; the accuracy may follow it
     */
    boolean find(Point point, boolean[] free, double radius, double advance, double[] direction);

    /** Writes a second-order term that keeps the rows of a rejected full step as predicted. False if there is none. */
    default boolean correct(Point point, double[] direction, Point rejected, double[] correction) {
        return false;
    }

    /** Writes the multipliers that a further Newton step would reach. Returns false if they are not known. */
    default boolean predictMultipliers(Point point, double[] y) {
        return false;
    }

    /** Learns what fraction of the last direction was taken; 0 starts a new subproblem. */
    default void stepTaken(double length) {}

    /** Whether variables that the gradient draws from their bounds may be free too. */
    default boolean leavesFaces() {
        return false;
    }

    /** What was added to the Hessian's diagonal for the last direction. */
    default double shift() {
        return 0;
    }
}
