package org.tandemopt.internal.method.primaldual.auto;

import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.method.Mehrotra;
import org.tandemopt.internal.method.primaldual.Direction;
import org.tandemopt.internal.method.primaldual.Merit;
import org.tandemopt.internal.method.primaldual.NewtonStep;
import org.tandemopt.internal.method.primaldual.Parameters;
import org.tandemopt.internal.method.primaldual.Residual;
import org.tandemopt.internal.method.primaldual.State;

/** The owner of μ in {@code auto}. It chooses μ after the factorisation, which does not hold it, as Mehrotra does. */
final class BarrierRule {
    private final State state;
    private final Parameters p;
    private final NewtonStep newton;
    private final Residual residual;
    private final Merit merit;
    private final Direction spare;
    private final Tuning tuning;
    private double ceiling;

    /** The choices of μ that are left in which a shift keeps it from falling. */
    private int earlyChoices;

    private double lastObjective;

    BarrierRule(State state, NewtonStep newton, Residual residual, Tuning tuning) {
        this.tuning = tuning;
        this.state = state;
        this.newton = newton;
        this.residual = residual;
        p = state.parameters;
        merit = new Merit(state);
        spare = state.spare;
    }

    /** Scales μ and z so that the many barrier terms of a fine grid do not drown the objective. */
    void startCold(double mu) {
        earlyChoices = tuning.uses(Rule.BARRIER_HOLD) ? Tuning.EARLY_CHOICES : 0;
        measureCeiling();
        p.mu = state.bounds.count == 0 ? 0 : mu * ceiling;
        Vectors.scale(ceiling, state.now.z);
    }

    void startWarm(double mu) {
        earlyChoices = 0;
        measureCeiling();
        p.mu = mu;
    }

    /** Keeps up with a change of the objective's weight or unit. */
    void multiply(double factor, double floor) {
        p.mu = Math.max(factor * p.mu, Math.min(p.mu, floor));
    }

    /** Grants a rule's request for a larger μ. */
    void raiseTo(double mu) {
        p.mu = Math.max(p.mu, mu);
    }

    /** Follows an iterate that has reached the solution for a smaller μ. */
    void lowerTo(double mu) {
        p.mu = Math.min(p.mu, mu);
    }

    void measureCeiling() {
        lastObjective = Double.NaN;
        double slopes = 0;
        for (double slope : state.point().gradient) {
            slopes += Math.abs(slope);
        }
        ceiling = !tuning.uses(Rule.BARRIER_CEILING)
                ? 1
                : Math.min(1, Tuning.BOUNDS_PER_SLOPE * Math.max(1, slopes) / state.bounds.count);
    }

    /**
     * Chooses μ from a step with no barrier, and computes the direction with that step's second-order term. The plain
     * direction replaces it if it does not descend, or if bounds cut it short. The residual must be current.
     */
    void predictAndCorrect() {
        Direction d = state.direction;
        newton.solve(spare, 0, null, false);
        p.mu = chosenFrom(spare);
        newton.solve(d, p.mu, tuning.uses(Rule.CORRECTOR) ? spare : null, true);
        double tau = fractionToBoundary();
        boolean descends = merit.slope(d) < 0;
        if (!descends || d.length(tau) < Tuning.LONG_CORRECTED_STEP) {
            newton.solve(spare);
            if (!descends || d.length(tau) < 0.99 * spare.length(tau)) {
                d.copy(spare);
            }
        }
    }

    /** Applies Gondzio's correctors to a direction that bounds cut short, for as long as they lengthen the step. */
    void recentre() {
        Direction d = state.direction;
        int most = tuning.uses(Rule.CENTRALITY_CORRECTORS) ? Tuning.MOST_CENTRALITY_CORRECTORS : 0;
        for (int count = 0; count < most && d.length(1) < Tuning.SHORT_STEP; count++) {
            double primal = d.primalLength(1);
            double dual = d.dualLength(1);
            newton.recentre(d, aspired(primal), aspired(dual), spare);
            boolean longer = spare.primalLength(1) * spare.dualLength(1) > 1.1 * primal * dual
                    && spare.primalLength(1) >= 0.9 * primal;
            if (!(longer && merit.slope(spare) < 0)) {
                return;
            }
            d.copy(spare);
        }
    }

    private static double aspired(double length) {
        return Math.min(1, 1.5 * length + 0.2);
    }

    /** Mehrotra's μ, kept from falling faster than quadratically or far ahead of the other residuals. */
    private double chosenFrom(Direction predictor) {
        double mean = residual.meanComplementarity;
        double mehrotra = Mehrotra.barrier(
                mean,
                Mehrotra.meanProduct(
                        state.bounds.count,
                        state.now.t,
                        predictor.dt,
                        predictor.primalLength(1),
                        state.now.z,
                        predictor.dz,
                        predictor.dualLength(1)));
        double quadratic = Math.min(Tuning.FASTEST_LINEAR_FALL * mean, mean * mean / unit());
        double lead = Tuning.BARRIER_LEAD * Math.min(1, Tuning.FEW_BOUNDS / state.bounds.count);
        double lagging = Math.min(p.mu, lead * Math.max(residual.dual / p.dualScale, residual.rows));
        double wanted = Math.max(Math.max(mehrotra, quadratic), Math.max(shareOfProgress(), heldBarrier()));
        return Math.max(Math.min(ceiling, wanted), Math.max(lagging, sufficient()));
    }

    /**
     * Where the problem is not convex, a predictor step is short and says little about the way that is left. The gap
     * then stays above a share of the objective's last fall.
     */
    private double shareOfProgress() {
        double objective = state.point().rho * state.point().f;
        double fall = lastObjective - objective;
        lastObjective = objective;
        boolean applies = fall > 0 && newton.system().shift() > 0 && tuning.uses(Rule.BARRIER_BY_PROGRESS);
        return applies ? Tuning.GAP_PER_FALL * fall / state.bounds.count : 0;
    }

    /** A μ that falls at once on a problem that is not convex commits it to the bounds nearest its start. */
    private double heldBarrier() {
        boolean holds = earlyChoices > 0 && newton.system().shift() > 0;
        earlyChoices = Math.max(0, earlyChoices - 1);
        return holds ? p.mu : 0;
    }

    /** The μ that meets the tolerance with room to spare. */
    double sufficient() {
        return Tuning.BARRIER_MARGIN * state.progress.tolerance() * unit() * state.progress.strictestScale();
    }

    /** τ, which nears one as the solve ends. */
    double fractionToBoundary() {
        double margin = Math.min(p.mu / unit(), state.progress.error());
        return Vectors.clip(1 - margin, 0.99, 1 - 1e-10);
    }

    /** The weight of the objective in the merit function, or 1 if it is ignored. */
    private double unit() {
        double rho = state.point().rho;
        return rho > 0 ? rho : 1;
    }
}
