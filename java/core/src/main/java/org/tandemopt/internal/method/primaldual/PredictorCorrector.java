package org.tandemopt.internal.method.primaldual;

import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.method.Optimality;

/** Gets the most from the factorisation of a good outer step, whose matrix holds neither μ nor λ. */
final class PredictorCorrector {
    private static final int MOST_SWEEPS = 2;

    private final State state;
    private final Parameters p;
    private final NewtonStep newton;
    private final Residual residual;
    private final Merit merit;
    private final Direction predictor;
    private final double[] lastEstimate;

    PredictorCorrector(State state, NewtonStep newton, Residual residual) {
        this.state = state;
        this.newton = newton;
        this.residual = residual;
        p = state.parameters;
        merit = new Merit(state);
        predictor = new Direction(state.form);
        lastEstimate = new double[state.form.m];
    }

    /** Chooses μ, improves λ and computes the direction. The residual must be that of the current iterate. */
    void direct() {
        boolean hasBounds = state.bounds.count > 0;
        if (hasBounds) {
            newton.solve(predictor, 0, null, false);
            p.mu = adaptiveBarrier();
        } else {
            p.mu = 0;
        }
        newton.solve(state.direction);
        if (T.on("sweep")) sweepMultipliers();
        if (hasBounds && T.on("corr")) {
            correct();
        }
    }

    /** Mehrotra's choice of μ, kept from falling far ahead of the other residuals. */
    private double adaptiveBarrier() {
        Bounds bounds = state.bounds;
        double primal = predictor.primalLength(1);
        double dual = predictor.dualLength(1);
        double sum = 0;
        for (int k = 0; k < bounds.count; k++) {
            double t = state.now.t[k] + primal * bounds.sign[k] * predictor.dv[bounds.component[k]];
            sum += t * (state.now.z[k] + dual * predictor.dz[k]);
        }
        double mean = residual.meanComplementarity;
        double ratio = sum / bounds.count / mean;
        double mehrotra = ratio < 1 ? mean * ratio * ratio * ratio : mean;
        Optimality optimality = state.progress.optimality;
        double quadratic = Math.min(1e-3 * mean, mean * mean / (unit() * optimality.dualScale()));
        double lagging = Math.min(p.mu, (newton.system().shift() > p.shiftFloor ? T.get("lagn", 1e-4) : T.get("lag", 1e-4)) * Math.max(residual.dual / p.dualScale, residual.rows));
        double sufficient = 0.05 * state.progress.tolerance() * unit() * optimality.complementarityScale();
        return Math.max(Math.min(T.get("mumax", 1) * p.barrierScale, Math.max(mehrotra, quadratic)), Math.max(lagging, sufficient));
    }

    /** One unit of the user's objective, in the merit function. */
    private double unit() {
        double rho = state.point().rho;
        return (rho > 0 ? rho : 1) * Math.abs(state.form.scaling.objective());
    }

    /** τ, which nears one as the solve ends. */
    double fractionToBoundary() {
        Optimality optimality = state.progress.optimality;
        double margin = Math.min(p.mu / (unit() * optimality.dualScale()), optimality.error());
        return Vectors.clip(1 - margin, T.get("tau", 0.99), 1 - 1e-10);
    }

    /**
     * Solves again with λ at the new y while that converges. This tends to the unregularised Newton step if the
     * linearised rows are consistent, and is not worth a solve once σ hardly keeps them from being met.
     */
    private void sweepMultipliers() {
        Direction d = state.direction;
        double[] y = state.point().y;
        for (int sweep = 0; sweep < MOST_SWEEPS && state.form.m > 0; sweep++) {
            Vectors.copy(p.lambda, lastEstimate);
            Vectors.addScaled(y, 1, d.dy, p.lambda);
            double change = Vectors.distance(p.lambda, lastEstimate);
            if (!(p.sigma * change > T.get("swt", 0) * Math.min(1, residual.rows) * residual.rows + 1e-14)) {
                Vectors.copy(lastEstimate, p.lambda);
                return;
            }
            newton.solve(d);
            double next = 0;
            for (int i = 0; i < y.length; i++) {
                next = Math.max(next, Math.abs(y[i] + d.dy[i] - p.lambda[i]));
            }
            if (!(next <= 0.1 * change)) {
                Vectors.copy(lastEstimate, p.lambda);
                newton.solve(d);
                return;
            }
        }
    }

    /** Mehrotra's corrector, kept if it descends and bounds cut it no shorter than the plain step. */
    private void correct() {
        Direction d = state.direction;
        double tau = fractionToBoundary();
        double plainLength = d.length(tau);
        newton.solve(d, p.mu, predictor, true);
        if (!(merit.slope(d) < 0 && d.length(tau) >= 0.99 * plainLength)) {
            newton.solve(d);
        }
    }
}
