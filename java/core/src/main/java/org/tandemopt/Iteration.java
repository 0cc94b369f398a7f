package org.tandemopt;

/**
 * The state after one step; number 0 is the starting point. The same record feeds the log, the history and listeners.
 *
 * @param number the count of steps so far, outer and inner
 * @param kind what sort of step led here
 * @param objective the objective as the user wrote it
 * @param primalInfeasibility the largest row residual, in the user's units
 * @param dualInfeasibility the largest entry of the gradient of the Lagrangian, in the user's units
 * @param complementarity the largest product of a bound's distance and its multiplier
 * @param barrier the barrier parameter μ, or 0 where there is none
 * @param penalty the penalty parameter σ; small is strict
 * @param objectiveWeight the weight ρ of the objective, which falls when the problem looks infeasible
 * @param stepNorm the largest entry of the full primal step
 * @param shift the amount θ added to the Hessian's diagonal, or 0
 * @param primalStepLength the fraction of the primal step taken
 * @param dualStepLength the fraction of the bound multipliers' step taken
 * @param trials the number of points that the line search tried
 * @param seconds the time since the solve began
 */
public record Iteration(
        int number,
        Kind kind,
        double objective,
        double primalInfeasibility,
        double dualInfeasibility,
        double complementarity,
        double barrier,
        double penalty,
        double objectiveWeight,
        double stepNorm,
        double shift,
        double primalStepLength,
        double dualStepLength,
        int trials,
        double seconds) {

    /** The sort of step. */
    public enum Kind {
        /** No step: the starting point. */
        START,
        /** A step that followed an update of the method's parameters. */
        OUTER,
        /** A step that lowers the merit function with the parameters held. */
        INNER,
        /** A step that ignores the objective and seeks a feasible point. */
        FEASIBILITY
    }

    /** Returns the largest of the three first-order residuals. */
    public double residual() {
        return Math.max(Math.max(primalInfeasibility, dualInfeasibility), complementarity);
    }

    /** Is told of each iteration, on the solving thread. An exception ends the solve and reaches its caller. */
    @FunctionalInterface
    public interface Listener {
        /** Receives one iteration. */
        void onIteration(Iteration iteration);
    }
}
