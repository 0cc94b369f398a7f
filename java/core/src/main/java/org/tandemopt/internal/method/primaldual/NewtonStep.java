package org.tandemopt.internal.method.primaldual;

import org.jspecify.annotations.Nullable;
import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;
import org.tandemopt.internal.kkt.InertiaCorrection;
import org.tandemopt.internal.kkt.NewtonSystem;

/** Newton's method on {@code Φ = 0}: builds the system at the current iterate, with dz eliminated, and solves it. */
final class NewtonStep {
    final InertiaCorrection inertia;

    private final State state;
    private final double[] rhs;
    private final double[] rowRhs;
    private double[] targets = {};

    NewtonStep(State state, InertiaCorrection inertia) {
        this.state = state;
        this.inertia = inertia;
        rhs = new double[state.form.size];
        rowRhs = new double[state.form.m];
    }

    NewtonSystem system() {
        return state.workspace.system();
    }

    /** Evaluates the Hessian and factorises with the right inertia. Returns false if no shift gives it. */
    boolean factorize(double dualShift) {
        assemble(state.now.z);
        return inertia.factorize(system(), state.parameters.shiftFloor, dualShift);
    }

    /** Evaluates the Hessian, and assembles with {@code Σ = z/t}. */
    void assemble(double[] z) {
        NewtonSystem system = system();
        Bounds bounds = state.bounds;
        fillDiagonal(0);
        for (int k = 0; k < bounds.count; k++) {
            system.diagonal[bounds.component[k]] += Math.min(z[k] / state.now.t[k], 1e100);
        }
        system.useHessian(state.point(), state.point().y);
        system.assemble(state.point());
    }

    /** Gives every component that can move the same entry of Σ. */
    void fillDiagonal(double entry) {
        StandardForm form = state.form;
        double[] diagonal = system().diagonal;
        for (int j = 0; j < form.size; j++) {
            diagonal[j] = state.bounds.held[j] ? NewtonSystem.HELD : entry;
        }
    }

    /** Solves for the step towards {@code tz = μ}. */
    void solve(Direction d) {
        solve(d, state.parameters.mu, null, true);
    }

    /** Solves for the step towards {@code tz = μ - dt dz}, where dt and dz are the predictor's, or else zero. */
    void solve(Direction d, double mu, @Nullable Direction predictor, boolean refined) {
        fillBoundTerms(mu, predictor);
        Parameters p = state.parameters;
        Point point = state.point();
        for (int i = 0; i < rowRhs.length; i++) {
            rowRhs[i] = p.sigma * (point.y[i] - p.lambda[i]) - point.c[i];
        }
        if (refined) {
            system().solve(rhs, rowRhs, d.dv, d.dy);
        } else {
            system().solveRoughly(rhs, rowRhs, d.dv, d.dy);
        }
        Vectors.addScaled(rowRhs, system().dualShift(), d.dy, d.dc);
        recoverBoundSteps(d);
    }

    private void fillBoundTerms(double mu, @Nullable Direction predictor) {
        Bounds bounds = state.bounds;
        double[] gradient = state.point().lagrangianGradient;
        for (int j = 0; j < rhs.length; j++) {
            rhs[j] = -gradient[j];
        }
        targets = bounds.fit(targets);
        double pull = state.parameters.damping * mu;
        for (int k = 0; k < bounds.count; k++) {
            int j = bounds.component[k];
            double product = predictor == null ? mu : mu - bounds.sign[k] * predictor.dv[j] * predictor.dz[k];
            targets[k] = product / state.now.t[k];
            rhs[j] += bounds.sign[k] * (bounds.oneSided[k] ? targets[k] - pull : targets[k]);
        }
    }

    private void recoverBoundSteps(Direction d) {
        Bounds bounds = state.bounds;
        double[] t = state.now.t;
        double[] z = state.now.z;
        d.dz = bounds.fit(d.dz);
        double primalApproach = 0;
        double dualApproach = 0;
        for (int k = 0; k < bounds.count; k++) {
            double growth = bounds.sign[k] * d.dv[bounds.component[k]] / t[k];
            double dz = targets[k] - z[k] - z[k] * growth;
            d.dz[k] = dz;
            if (-growth > primalApproach) {
                primalApproach = -growth;
            }
            if (-dz > dualApproach * z[k]) {
                dualApproach = -dz / z[k];
            }
        }
        d.primalReach = 1 / primalApproach;
        d.dualReach = 1 / dualApproach;
    }

    double primalCurvature(Direction d) {
        return Vectors.dot(d.dv, rhs) - Vectors.dot(d.dy, d.dc);
    }

    /** {@code dv'(H + Σ + θW + J'J/δ) dv} for the direction solved last, from the first block row of its system. */
    double curvature(Direction d) {
        return Vectors.dot(d.dv, rhs) - Vectors.dot(d.dy, d.dc) + Vectors.dot(d.dc, d.dc) / system().dualShift();
    }
}
