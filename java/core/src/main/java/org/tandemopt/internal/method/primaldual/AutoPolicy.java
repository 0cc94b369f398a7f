package org.tandemopt.internal.method.primaldual;

import org.jspecify.annotations.Nullable;
import org.tandemopt.Option;
import org.tandemopt.WarmStart;
import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.method.Progress;

/**
 * The policy of {@code auto}. It keeps σ small, so that its steps are nearly Newton's own; updates λ when the violation
 * falls, as {@code al} does; and lowers ρ when it does not, as {@code id} does.
 */
final class AutoPolicy implements Policy {
    /** An attempt that is infeasible after this many steps without halving its error is given up. */
    private static final int PATIENCE = 200;

    private static final double DAMPING = 1e-5;

    /** Beyond this size the damping would only hide that the problem is unbounded. */
    private static final double LARGEST_DAMPED = 1e10;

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
    private final MultiplierRefresh refresh;
    private final ChordSteps chord;
    private final SaddleEscape saddleEscape;
    private final ProgressTest test = new ProgressTest(2);
    private final RecentMaximum history = new RecentMaximum(5);
    private Attempt attempt = Attempt.BOLD;
    private long lastIteration;
    private int k;
    private int poorUpdates;
    private boolean good;

    AutoPolicy(State state, NewtonStep newton, CorrectingSearch search) {
        this.state = state;
        this.newton = newton;
        this.search = search;
        p = state.parameters;
        progress = state.progress;
        residual = new Residual(state);
        start = new Start(state, newton, residual);
        penalty = new PenaltyRule(state);
        barrier = new BarrierRule(state, newton, residual);
        shift = new ShiftRule(state, newton);
        refresh = new MultiplierRefresh(state, start);
        jam = new JamRule(state);
        chord = new ChordSteps(state, newton, residual);
        saddleEscape = new SaddleEscape(state, newton);
    }

    @Override
    public void start(@Nullable WarmStart warmStart) {
        saddleEscape.reset();
        if (warmStart == null) {
            start.at(state.form.problem().start(), Start.PUSH);
            startCold(Attempt.BOLD, state.workspace.options().get(Option.INITIAL_BARRIER));
        } else {
            start.warm(warmStart);
            barrier.startWarm();
            penalty.startWarm(warmStart.penalty());
        }
        begin(warmStart == null ? Attempt.BOLD : Attempt.WARM, Integer.MAX_VALUE);
        state.record();
    }

    /** Begins a later attempt of at most so many steps. Returns false if the functions are undefined near x. */
    boolean startAgain(Attempt next, double[] x, int steps) {
        if (!start.again(x, next == Attempt.STRICT ? 1e-4 : Start.PUSH)) {
            return false;
        }
        state.setRho(next == Attempt.SEEKING_FEASIBILITY ? 0 : 1);
        startCold(next, next == Attempt.STRICT ? 0.01 : 0.1);
        begin(next, steps);
        progress.assess(state.point());
        return true;
    }

    private void startCold(Attempt next, double mu) {
        barrier.startCold(mu);
        penalty.startCold(next);
        if (state.point().rho * Vectors.norm(state.point().gradient) > 0) {
            start.estimateMultipliers(Start.LARGEST_FIRST_MULTIPLIER);
        }
    }

    private void begin(Attempt next, int steps) {
        attempt = next;
        lastIteration = (long) progress.iterations() + steps;
        k = 0;
        poorUpdates = 0;
        updateScales();
        state.adoptMultipliers();
        test.reset();
        jam.reset();
        refresh.reset();
        shift.reset();
        search.reset(attempt);
        progress.restartStagnation();
        history.restart(residual.measure());
    }

    private void updateScales() {
        p.dualScale = Math.max(1, Vectors.norm(state.point().y) / 100);
        p.damping = Vectors.norm(state.point().v) > LARGEST_DAMPED ? 0 : DAMPING;
    }

    /** A step that a bound cut short says nothing about feasibility, so it makes neither a good nor a poor update. */
    @Override
    public void update() {
        if (refresh.apply()) {
            state.adoptMultipliers();
            residual.measure();
        }
        updateScales();
        if (attempt == Attempt.SEEKING_FEASIBILITY) {
            // With no objective, nothing else keeps a step from running along the rows.
            p.shiftFloor = Math.max(p.shiftFloor, Math.min(1, residual.rows));
        }
        boolean rowsHold = progress.optimality.relativeViolation() <= progress.tolerance();
        good = test.passes(residual.rows, rowsHold || search.halvedLinearViolation() ? Double.MAX_VALUE : 0);
        if (good) {
            poorUpdates = 0;
            state.adoptMultipliers();
            penalty.tighten(residual.kkt(), k == 0 ? 0 : progress.step.primalStepLength);
        } else if (residual.penalized <= residual.rows / 2) {
            lowerObjectiveWeight();
        }
        p.outerDualShift = p.sigma;
    }

    /** The penalty problem is solved and yet infeasible, so the objective must give way: superlinearly if again. */
    private void lowerObjectiveWeight() {
        Point point = state.point();
        double multipliers = Vectors.norm(point.y);
        double factor = 0.1;
        if (poorUpdates++ > 0) {
            factor = Math.min(factor, Math.sqrt(Math.max(1e-4, point.rho / Math.max(1, multipliers))));
        }
        Vectors.scale(factor, p.lambda);
        state.setRho(Math.max(factor * point.rho, Math.min(point.rho, 1e-14 * multipliers)));
        p.mu = Math.max(factor * p.mu, Math.min(p.mu, 1e-12 * multipliers));
    }

    @Override
    public void direct(boolean outer) {
        p.sigma = newton.system().dualShift();
        if (outer && good && state.bounds.count > 0) {
            barrier.predictAndCorrect();
        } else {
            newton.solve(state.direction);
        }
        if (outer) {
            k++;
            p.innerTolerance = 0.9 * history.get() + 10 * Math.min(p.mu / p.dualScale, 1.0 / k / k);
            p.tau = barrier.fractionToBoundary();
        }
    }

    /** While μ falls the matrix changes at every step, so a cold solve with bounds has no use for old factors. */
    @Override
    public void polish() {
        if (attempt == Attempt.WARM || (state.bounds.count == 0 && good)) {
            chord.take(barrier.sufficient());
        }
    }

    @Override
    public boolean conclude(boolean outer, LineSearch.Result result) {
        if (result == LineSearch.Result.FAILED) {
            newton.inertia.raise();
            newton.system().resetHessian();
        }
        shift.dampen(search.cut(), progress.step.primalStepLength);
        shift.weigh();
        penalty.limitPull();
        jam.observe(state.direction.primalLength(p.tau));
        double phi = residual.measure();
        if (phi <= p.innerTolerance || result != LineSearch.Result.MOVED) {
            history.add(Math.min(phi, p.innerTolerance));
            return true;
        }
        if (attempt != Attempt.STRICT) {
            penalty.relax(search.cut(), residual.bestPenalty(), good);
        }
        jam.loosen();
        return false;
    }

    @Override
    public boolean isInfeasible() {
        if (poorUpdates < 2 || progress.isFeasible()) {
            return false;
        }
        double negligible = 1e-8 * Vectors.norm(state.point().y);
        return state.point().rho <= negligible
                && residual.violationStationarity() <= negligible
                && residual.penaltyMismatch() <= 1e-6 * residual.rows + 4 * Math.ulp(Vectors.norm(state.point().rows));
    }

    @Override
    public boolean givesUp() {
        if (progress.isFeasible()) {
            return attempt == Attempt.SEEKING_FEASIBILITY;
        }
        return progress.iterations() >= lastIteration
                || (attempt.isImpatient() && progress.stagnantSteps() >= PATIENCE);
    }

    @Override
    public boolean escape() {
        if (!saddleEscape.tryToLeave()) {
            return false;
        }
        poorUpdates = 0;
        shift.weigh();
        history.restart(residual.measure());
        return true;
    }
}
