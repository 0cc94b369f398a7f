package org.tandemopt.internal.method.primaldual;

import org.tandemopt.internal.Vectors;

/**
 * Follows a full step with more steps on the same factors, while each makes |Φ| much smaller. Near an earlier solution
 * the matrix hardly changes, so these cost a gradient and a back-solve in place of a Hessian and a factorisation.
 */
final class ChordSteps {
    private static final int MOST_STEPS = 5;
    private static final double SLOWEST_CONTRACTION = 0.2;

    private final State state;
    private final NewtonStep newton;
    private final Residual residual;

    /** The distances and multipliers that the factors hold. */
    private double[] t = {};

    private double[] z = {};

    ChordSteps(State state, NewtonStep newton, Residual residual) {
        this.state = state;
        this.newton = newton;
        this.residual = residual;
    }

    /** Aims at the solution for the barrier μ. The state's trial must still be the point that was factorised. */
    void take(double mu) {
        Parameters p = state.parameters;
        if (state.progress.step.primalStepLength != 1 || newton.system().shift() > 0 || !newton.system().isExact()) {
            return;
        }
        t = state.bounds.fit(t);
        z = state.bounds.fit(z);
        Vectors.copy(state.trial.t, t);
        Vectors.copy(state.trial.z, z);
        double kept = p.mu;
        p.mu = Math.min(mu, kept);
        double phi = residual.measure();
        for (int count = 0; count < MOST_STEPS && phi > mu && tryStep(); count++) {
            double next = residual.measure(state.trial);
            if (!(next <= SLOWEST_CONTRACTION * phi)) {
                break;
            }
            state.acceptTrial();
            phi = next;
            kept = p.mu;
        }
        p.mu = kept;
    }

    private boolean tryStep() {
        Direction d = state.direction;
        newton.solveWithOldFactors(d, t, z);
        if (!(d.primalReach > 1)) {
            return false;
        }
        state.progress.step.trials++;
        state.tryDuals(1, 1);
        for (int k = 0; k < z.length; k++) {
            state.trial.z[k] = Math.max(state.trial.z[k], 0.01 * state.parameters.mu / state.now.t[k]);
        }
        return state.tryPrimal(1) && state.differentiateTrial();
    }
}
