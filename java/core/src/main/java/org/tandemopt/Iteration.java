package org.tandemopt;

/**
 * The state after one step; number 0 is the starting point. The same record feeds the log, the history and listeners.
 *
 * <p>Users must not implement this interface, since later releases may add methods to it.
 */
public interface Iteration {
    /** The sort of step. */
    enum Kind {
        /** No step: the starting point. */
        START,
        /** A step that followed an update of the method's parameters. */
        OUTER,
        /** A step that lowers the merit function with the parameters held. */
        INNER,
        /** A step that ignores the objective and seeks a feasible point. */
        FEASIBILITY
    }

    /** Returns the count of steps so far, outer and inner. */
    int number();

    /** Returns what sort of step led here. */
    Kind kind();

    /** Returns the objective as the user wrote it. */
    double objective();

    /** Returns the largest row residual, in the user's units. */
    double primalInfeasibility();

    /** Returns the largest entry of the gradient of the Lagrangian, in the user's units. */
    double dualInfeasibility();

    /** Returns the largest product of a bound's distance and its multiplier. */
    double complementarity();

    /** Returns the barrier parameter μ, or 0 where there is none. */
    double barrier();

    /** Returns the penalty parameter σ; small is strict. */
    double penalty();

    /** Returns the weight ρ of the objective, which falls when the problem looks infeasible. */
    double objectiveWeight();

    /** Returns the largest entry of the full primal step. */
    double stepNorm();

    /** Returns the amount θ added to the Hessian's diagonal, or 0. */
    double shift();

    /** Returns the fraction of the primal step taken. */
    double primalStepLength();

    /** Returns the fraction of the bound multipliers' step taken. */
    double dualStepLength();

    /** Returns the number of points that the line search tried. */
    int trials();

    /** Returns the time since the solve began. */
    double seconds();

    /** Returns the largest of the three first-order residuals. */
    default double residual() {
        return Math.max(Math.max(primalInfeasibility(), dualInfeasibility()), complementarity());
    }

    /** Is told of each iteration, on the solving thread. An exception ends the solve and reaches its caller. */
    @FunctionalInterface
    interface Listener {
        /** Receives one iteration. */
        void onIteration(Iteration iteration);
    }
}
