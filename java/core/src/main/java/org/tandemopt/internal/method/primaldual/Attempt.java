package org.tandemopt.internal.method.primaldual;

/** The attempts of {@code auto}, which differ in where they start and in how much they dare. */
enum Attempt {
    /** From the user's start, taking any step that makes progress by some measure. */
    BOLD,
    /** As {@link #BOLD}, from an earlier solution. */
    WARM,
    /** From the user's start again, with a loose penalty, and lowering the merit function at every step. */
    CAREFUL,
    /** With the objective ignored, until the rows hold. */
    SEEKING_FEASIBILITY,
    /** From a feasible point, staying near the rows. */
    STRICT;

    boolean isBold() {
        return this == BOLD || this == WARM;
    }

    /** Whether a later attempt is likelier to succeed than this one, once this one stagnates. */
    boolean isImpatient() {
        return isBold() || this == CAREFUL;
    }
}
