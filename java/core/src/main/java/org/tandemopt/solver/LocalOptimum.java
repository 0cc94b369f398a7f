package org.tandemopt.solver;

import org.tandemopt.Solution;

/** One of the distinct optima that a {@link Multistart} found. */
public final class LocalOptimum {
    private final Solution solution;
    private final int hits;

    LocalOptimum(Solution solution, int hits) {
        this.solution = solution;
        this.hits = hits;
    }

    /** Returns the solution of the first start that ended here. Its problem holds that start. */
    public Solution solution() {
        return solution;
    }

    /** Returns how many starts ended here. */
    public int hits() {
        return hits;
    }

    @Override
    public String toString() {
        return "objective " + solution.objective() + ", hits " + hits;
    }
}
