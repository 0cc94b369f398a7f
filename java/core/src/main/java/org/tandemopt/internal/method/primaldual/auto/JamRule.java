package org.tandemopt.internal.method.primaldual.auto;

import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.method.primaldual.State;

/** Raises μ when bounds keep cutting the steps short while the rows are violated or the objective could fall. */
final class JamRule {
    private final State state;
    private int shortSteps;

    JamRule(State state) {
        this.state = state;
    }

    void reset() {
        shortSteps = 0;
    }

    void observe(double fractionToBoundary) {
        shortSteps = fractionToBoundary < Tuning.JAMMED_STEP ? shortSteps + 1 : 0;
    }

    /** The μ to ask for: if jammed, one nearer to a tenth of what the jam costs for each bound; else zero. */
    double wantedBarrier() {
        if (shortSteps < Tuning.JAMMED_STEPS) {
            return 0;
        }
        shortSteps = 0;
        Point point = state.point();
        double cost = 0;
        for (int i = 0; i < point.c.length; i++) {
            cost += Math.abs(point.y[i] * point.c[i]);
        }
        double fall = 0;
        for (int j = 0; j < state.form.n; j++) {
            fall -= point.rho * point.gradient[j] * state.direction.dv[j];
        }
        cost += Tuning.JAMMED_FALL * Math.max(0, fall);
        return Math.min(100 * state.parameters.mu, 0.1 * cost / state.bounds.count);
    }
}
