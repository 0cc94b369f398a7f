package org.tandemopt.internal.method.primaldual.auto;

import org.tandemopt.Option;
import org.tandemopt.WarmStart;
import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StartingPoint;
import org.tandemopt.internal.form.UnitChange;
import org.tandemopt.internal.method.Attempt;
import org.tandemopt.internal.method.Attempt.Kind;
import org.tandemopt.internal.method.Progress;
import org.tandemopt.internal.method.primaldual.ChordSteps;
import org.tandemopt.internal.method.primaldual.NewtonStep;
import org.tandemopt.internal.method.primaldual.Parameters;
import org.tandemopt.internal.method.primaldual.Policy;
import org.tandemopt.internal.method.primaldual.ProgressTest;
import org.tandemopt.internal.method.primaldual.RecentMaximum;
import org.tandemopt.internal.method.primaldual.Residual;
import org.tandemopt.internal.method.primaldual.Start;
import org.tandemopt.internal.method.primaldual.State;
import org.tandemopt.internal.method.primaldual.StepOutcome;

/**
 * The policy of {@code auto}. It keeps σ small, so that its steps are nearly Newton's own; updates λ when the violation
 * falls, as {@code al} does; and lowers ρ when it does not, as {@code id} does.
 */
final class AutoPolicy implements Policy {
    private final State state;
    private final Parameters p;
    private final Progress progress;
    private final NewtonStep newton;
    private final CorrectingSearch search;
    private final Residual residual;
    private final Start start;
    private final PenaltyRule penalty;
    private final BarrierRule barrier;
    private final ShiftRule shift;
    private final JamRule jam;

    private final ChordSteps chord;
    private final SaddleEscape saddleEscape;
    private final Tuning tuning;
    private final ProgressTest test = new ProgressTest(2);
    private final RecentMaximum history = new RecentMaximum(5);
    private Kind attempt = Kind.COLD;
    private long lastIteration;
    private int k;
    private int poorUpdates;
    private boolean good;
    private StepOutcome lastStep = StepOutcome.NONE;
    private double lastShift;

    AutoPolicy(State state, NewtonStep newton, CorrectingSearch search, Tuning tuning) {
        this.tuning = tuning;
        this.state = state;
        this.newton = newton;
        this.search = search;
        p = state.parameters;
        progress = state.progress;
        residual = new Residual(state);
        start = new Start(state, newton, residual);
        penalty = new PenaltyRule(state, tuning);
        barrier = new BarrierRule(state, newton, residual, tuning);
        shift = new ShiftRule(state, newton, tuning);

        jam = new JamRule(state);
        chord = new ChordSteps(state, newton, residual);
        saddleEscape = new SaddleEscape(state, newton, barrier);
    }

    @Override
    public void start(Attempt next) {
        saddleEscape.reset();
        WarmStart warmStart = next.warm();
        if (warmStart == null) {
            startCold(next.kind(), next.x());
        } else {
            barrier.startWarm(start.warm(warmStart));
            penalty.startWarm(warmStart.penalty());
        }
        begin(next.kind(), next.steps());
        state.record();
    }

    private void startCold(Kind next, double[] x) {
        boolean strict = next == Kind.STRICT;
        start.at(x, strict ? Tuning.STRICT_PUSH : StartingPoint.PUSH, strict ? Tuning.STRICT_PUSH : Tuning.WIDE_PUSH);
        state.setRho(next == Kind.SEEKING_FEASIBILITY ? 0 : 1);
        double first = state.workspace.options().get(Option.INITIAL_BARRIER);
        barrier.startCold(
                next == Kind.COLD ? first : next == Kind.STRICT ? Tuning.STRICT_BARRIER : Tuning.RESTART_BARRIER);
        penalty.startCold(next);
        if (state.point().rho * Vectors.infinityNorm(state.point().gradient) > 0) {
            start.estimateMultipliers(Start.LARGEST_FIRST_MULTIPLIER);
        }
    }

    private void begin(Kind next, int steps) {
        attempt = next;
        lastIteration = (long) progress.iterations() + steps;
        k = 0;
        poorUpdates = 0;
        lastStep = StepOutcome.NONE;
        lastShift = 0;
        state.adoptMultipliers();
        forgetHistory();
    }

    @Override
    public void continueIn(UnitChange change) {
        barrier.multiply(change.objective(), 0);
        barrier.measureCeiling();
        p.shiftFloor = 0;
        forgetHistory();
    }

    private void forgetHistory() {
        updateScales();
        test.reset();
        jam.reset();

        shift.reset();
        search.reset(attempt);

        history.restart(residual.measure());
    }

    private void updateDualScale() {
        p.dualScale = Math.max(1, Vectors.infinityNorm(state.point().y) / 100);
    }

    private void updateScales() {
        updateDualScale();
        p.damping = Vectors.infinityNorm(state.point().v) > Tuning.LARGEST_DAMPED || !tuning.uses(Rule.DAMPING)
                ? 0
                : Tuning.DAMPING;
    }

    /** A step that a bound cut short says nothing about feasibility, so it makes neither a good nor a poor update. */
    @Override
    public void update() {

        updateScales();
        if (attempt == Kind.SEEKING_FEASIBILITY) {
            // With no objective, nothing else keeps a step from running along the rows.
            p.shiftFloor = Math.max(p.shiftFloor, Math.min(1, residual.rows));
        }

        good = test.passes(
                residual.rows, progress.isFeasible() || search.halvedLinearViolation() ? Double.MAX_VALUE : 0);
        if (good) {
            poorUpdates = 0;
            state.adoptMultipliers();
            penalty.tighten(residual.kkt(), lastStep.length());
        } else if (residual.penalized <= residual.rows / 2) {
            lowerObjectiveWeight();
        }
        p.outerDualShift = p.sigma;
    }

    /** The penalty problem is solved and yet infeasible, so lower ρ tenfold; on repeated poor updates to ρ^1.5. */
    private void lowerObjectiveWeight() {
        Point point = state.point();
        double multipliers = Vectors.infinityNorm(point.y);
        double factor = 0.1;
        if (poorUpdates++ > 0) {
            factor = Math.min(factor, Math.sqrt(Math.max(1e-4, point.rho / Math.max(1, multipliers))));
        }
        Vectors.scale(factor, p.lambda);
        state.setRho(Math.max(factor * point.rho, Math.min(point.rho, 1e-14 * multipliers)));
        barrier.multiply(factor, 1e-12 * multipliers);
    }

    @Override
    public void direct(boolean outer) {
        penalty.follow(newton.system().dualShift());
        lastShift = newton.system().shift();
        findDirection(outer);
        boolean isFirst = k == 0 && attempt == Kind.COLD;
        if (isFirst && penalty.loosenIfBlocked(state.direction.primalReach) && newton.factorize(p.sigma)) {
            search.forgoProjection();
            findDirection(outer);
        }
        if (shift.regularizesSingularity(residual.kkt()) && newton.factorize(p.sigma)) {
            findDirection(outer);
        }
        penalty.follow(newton.system().dualShift());
        lastShift = newton.system().shift();
        if (outer) {
            k++;
            p.innerTolerance = 0.9 * history.get() + 10 * Math.min(p.mu / p.dualScale, 1.0 / k / k);
            p.tau = barrier.fractionToBoundary();
        }
    }

    private void findDirection(boolean outer) {
        if (outer && good && state.bounds.count > 0) {
            barrier.predictAndCorrect();
        } else {
            newton.solve(state.direction);
        }
        if (state.bounds.count > 0) {
            barrier.recentre();
        }
    }

    /** While μ falls the matrix changes at every step, so a cold solve with bounds can use old factors only at its end. */
    @Override
    public StepOutcome polish(StepOutcome outcome) {
        boolean pays =
                attempt == Kind.WARM || (state.bounds.count == 0 && good) || progress.error() <= Tuning.NEAR_THE_END;
        if (!pays || outcome.length() != 1 || !tuning.uses(Rule.CHORD_STEPS)) {
            return outcome;
        }
        double mu = state.bounds.count == 0 ? barrier.sufficient() : Math.min(p.mu, barrier.sufficient());
        int trials = chord.take(mu);
        if (chord.moved()) {
            barrier.lowerTo(mu);
        }
        return outcome.withMoreTrials(trials);
    }

    @Override
    public boolean conclude(boolean outer, StepOutcome outcome) {
        lastStep = outcome;
        if (outcome.kind() == StepOutcome.Kind.FAILED) {
            newton.inertia.raise();
            newton.system().resetHessian();
        }
        shift.dampen(outcome.cut(), outcome.length());
        shift.weigh();

        jam.observe(state.direction.primalLength(p.tau));
        // Multipliers that a jam has blown up must not loosen the inner tolerance.
        if (Math.min(outcome.length(), outcome.dualLength()) >= Tuning.JAMMED_STEP) {
            updateDualScale();
        }
        double phi = residual.measure();
        if (phi <= p.innerTolerance || !outcome.moved()) {
            history.add(Math.min(phi, p.innerTolerance));
            return true;
        }
        if (attempt != Kind.STRICT) {
            penalty.relax(outcome.cut(), residual.bestPenalty(), good);
        }

        if (tuning.uses(Rule.JAM)) {
            barrier.raiseTo(jam.wantedBarrier());
        }
        return false;
    }

    @Override
    public boolean isInfeasible() {
        boolean objectiveGaveWay =
                state.point().rho <= Tuning.NEGLIGIBLE_WEIGHT * Vectors.infinityNorm(state.point().y);
        return poorUpdates > 0 && objectiveGaveWay && progress.isLeastViolated(state.point());
    }

    @Override
    public boolean givesUp() {
        if (progress.frozenSteps() >= Tuning.FROZEN_STEPS) {
            return true;
        }
        if (progress.isFeasible()) {
            return attempt == Kind.SEEKING_FEASIBILITY;
        }
        return (progress.iterations() >= lastIteration && progress.error() > Tuning.NEAR_THE_END)
                || (attempt != Kind.STRICT && progress.idleSteps() >= Tuning.PATIENCE);
    }

    @Override
    public boolean escape() {
        if (!tuning.uses(Rule.SADDLE_ESCAPE) || !saddleEscape.tryToLeave(k > 0 && lastShift == 0)) {
            return false;
        }
        poorUpdates = 0;
        shift.weigh();
        history.restart(residual.measure());
        return true;
    }
}
