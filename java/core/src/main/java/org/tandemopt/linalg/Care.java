package org.tandemopt.linalg;

/** How much time the Java factoriser gives up for stability, from the least to the most. */
enum Care {
    QUICK(1e6, 4),
    CAREFUL(1e4, 12),
    UTMOST(FrontEliminator.SMALL_GROWTH, 36);

    /** A pivot of more growth than this is delayed to the next front. */
    final double growthLimit;

    /** Delays may raise the planned work by this factor, after which pivots are forced. */
    final double workLimit;

    Care(double growthLimit, double workLimit) {
        this.growthLimit = growthLimit;
        this.workLimit = workLimit;
    }

    Care more() {
        return this == QUICK ? CAREFUL : UTMOST;
    }

    Care less() {
        return this == UTMOST ? CAREFUL : QUICK;
    }
}
