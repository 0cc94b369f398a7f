package org.tandemopt.internal.method.primaldual.auto;

import org.tandemopt.Option;
import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.method.Attempt;
import org.tandemopt.internal.method.primaldual.Parameters;
import org.tandemopt.internal.method.primaldual.State;

/**
 * The owner of σ in {@code auto}. σ regularises a step noticeably once it exceeds the square of J's least singular value.
 * For a discretised differential equation that falls as m⁻² or m⁻⁴, so all limits on σ fall with the number of rows.
 */
final class PenaltyRule {
    private final State state;
    private final Parameters p;
    private final Tuning tuning;
    private double size;

    PenaltyRule(State state, Tuning tuning) {
        this.tuning = tuning;
        this.state = state;
        p = state.parameters;
    }

    void startCold(Attempt.Kind attempt) {
        size = attempt == Attempt.Kind.CAREFUL || !tuning.uses(Rule.PENALTY_BY_SIZE)
                ? 1
                : Math.max(1, state.actingRows / Tuning.FEW_ROWS);
        double first =
                attempt == Attempt.Kind.STRICT || (attempt.isBold() && (state.form.hasLinearRows() || isRealTime()))
                        ? Tuning.FIRST_STRICT_PENALTY
                        : Tuning.LOOSEST_PENALTY;
        p.sigma = Math.max(Tuning.STRICTEST_AT_ANY_SIZE, first / Math.pow(size, 4));
    }

    /** A controller acts on an unfinished iterate, so a full step must meet the linear equalities. */
    private boolean isRealTime() {
        return state.workspace.options().get(Option.REAL_TIME);
    }

    /** Takes an earlier solve's σ if that is known and stricter. */
    void startWarm(double last) {
        startCold(Attempt.Kind.WARM);
        p.sigma = last > 0 ? Vectors.clip(last, Tuning.STRICTEST_AT_ANY_SIZE, p.sigma) : p.sigma;
    }

    /**
     * If bounds leave only a sliver of the first step, the linearised rows are far from consistent with them. A strict
     * σ would then pin the iterate to its bounds and blow up the multipliers, so it starts loose. Returns whether it does.
     */
    boolean loosenIfBlocked(double reach) {
        boolean loosens = reach < Tuning.BLOCKED_STEP
                && p.sigma < Tuning.LOOSEST_PENALTY / 100
                && !state.form.hasLinearRows()
                && !isRealTime()
                && tuning.uses(Rule.LOOSE_START);
        p.sigma = loosens ? Tuning.LOOSEST_PENALTY : p.sigma;
        return loosens;
    }

    /** After a good iteration σ follows the residual down, but only as far as the last step went. */
    void tighten(double residual, double stepLength) {
        double floor = Math.max(Tuning.STRICTEST_PENALTY / size, Tuning.STRICTEST_AT_ANY_SIZE);
        double target = Math.max(floor / p.dualScale, 0.2 * Math.min(p.sigma, residual / p.dualScale));
        double share = Math.min(1, stepLength);
        p.sigma = share * target + (1 - share) * p.sigma;
    }

    /**
     * A strict penalty makes a narrow valley of curved rows, so σ rises when a search has cut its step.
     *
     * @param best the σ that makes the merit function least
     */
    void relax(double cut, double best, boolean afterGoodUpdate) {
        if (cut < 1 && !isRealTime() && tuning.uses(Rule.PENALTY_RELAXATION)) {
            double ceiling = Math.max(p.sigma, Tuning.LOOSEST_PENALTY / (size * size));
            double raised = best > p.sigma && best <= ceiling ? best : p.sigma;
            p.sigma = Math.min(cut < 0.2 && afterGoodUpdate ? Math.max(raised, 10 * p.sigma) : raised, ceiling);
        }
    }

    /** Follows a δ that the inertia correction had to raise, so that the step descends on M. */
    void follow(double dualShift) {
        p.sigma = dualShift;
    }
}
