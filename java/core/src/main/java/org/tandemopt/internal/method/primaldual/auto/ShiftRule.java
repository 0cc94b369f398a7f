package org.tandemopt.internal.method.primaldual.auto;

import org.tandemopt.internal.method.primaldual.NewtonStep;
import org.tandemopt.internal.method.primaldual.Parameters;
import org.tandemopt.internal.method.primaldual.State;

/** How {@code auto} shapes the shift θW beyond what the inertia demands. */
final class ShiftRule {
    private final State state;
    private final NewtonStep newton;
    private final Tuning tuning;
    private int deepCuts;
    private boolean singular;

    ShiftRule(State state, NewtonStep newton, Tuning tuning) {
        this.tuning = tuning;
        this.state = state;
        this.newton = newton;
    }

    void reset() {
        deepCuts = 0;
        singular = false;
        weigh();
    }

    /** Makes the shift relative, so that it does not freeze large variables. */
    void weigh() {
        double[] weights = newton.system().shiftWeights;
        double[] v = state.point().v;
        boolean relative = tuning.uses(Rule.RELATIVE_SHIFT);
        for (int j = 0; j < weights.length; j++) {
            double square = v[j] * v[j];
            weights[j] = square > 1 && relative ? 1 / square : 1;
        }
    }

    /**
     * A direction that changes nothing makes the system singular, and rounding then decides the step along it. Once a
     * step is absurdly long, θ stays above a multiple of √|F|, as in Tran's regularisation, which keeps the rate
     * superlinear. Returns whether this direction must be found again.
     */
    boolean regularizesSingularity(double kkt) {
        Parameters p = state.parameters;
        boolean absurd = !(state.relativeStep() <= Tuning.ABSURD_STEP);
        boolean found =
                absurd && tuning.uses(Rule.SINGULARITY) && newton.system().shift() == 0;
        singular |= found;
        if (singular) {
            p.shiftFloor = Math.max(p.shiftFloor, Tuning.SINGULAR_SHIFT * Math.min(1, Math.sqrt(kkt)));
        }
        return found;
    }

    /**
     * Steps that keep being cut to a sliver run along a direction where H is nearly singular, as on a cone. A floor on
     * θ then damps them, as in Levenberg and Marquardt's method, and fades with each full step.
     */
    void dampen(double cut, double stepLength) {
        Parameters p = state.parameters;
        deepCuts = cut > 0 && cut < Tuning.DEEP_CUT ? deepCuts + 1 : 0;
        if (deepCuts >= Tuning.DEEP_CUTS_IN_A_ROW && tuning.uses(Rule.SHIFT_FLOOR)) {
            p.shiftFloor = newton.system().shift() + 0.1 * curvatureOfStep() / stepLength;
        } else if (cut > 0 && drifts() && tuning.uses(Rule.DRIFT)) {
            p.shiftFloor = newton.system().shift() + Tuning.DRIFT_DAMPING * curvatureOfStep();
        } else if (cut >= 1) {
            p.shiftFloor = p.shiftFloor < 1e-12 ? 0 : 0.1 * p.shiftFloor;
        }
    }

    /** Along a curved valley of minima, each Newton step gains nothing and brings back the error that the last removed. */
    private boolean drifts() {
        return state.progress.isFeasible()
                && state.progress.frozenSteps() >= Tuning.DRIFTING_STEPS
                && state.relativeStep() > Tuning.LEAST_DRIFT;
    }

    /** The θ that would double the curvature along the last direction. */
    private double curvatureOfStep() {
        double[] dv = state.direction.dv;
        double[] weights = newton.system().shiftWeights;
        double squares = Double.MIN_NORMAL;
        for (int j = 0; j < weights.length; j++) {
            squares += weights[j] * dv[j] * dv[j];
        }
        return Math.abs(newton.primalCurvature(state.direction)) / squares;
    }
}
