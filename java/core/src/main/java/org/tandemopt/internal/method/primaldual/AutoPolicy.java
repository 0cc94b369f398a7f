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
    private static final double LARGEST_FIRST_MULTIPLIER = 1000;

    /** An attempt that is infeasible after this many steps without halving its error is given up. */

    private enum Attempt {
        FIRST,
        SEEKING_FEASIBILITY,
        FROM_FEASIBLE_POINT
    }

    private final State state;
    private final Parameters p;
    private final Progress progress;
    private final NewtonStep newton;
    private final CorrectingSearch search;
    private final Residual residual;
    private final Start start;
    private final PredictorCorrector predictorCorrector;
    private final SaddleEscape saddleEscape;
    private final JamRule jam;
    private final ProgressTest test = new ProgressTest(2);
    private final RecentMaximum history = new RecentMaximum(5);
    private Attempt attempt = Attempt.FIRST;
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
        predictorCorrector = new PredictorCorrector(state, newton, residual);
        saddleEscape = new SaddleEscape(state, newton);
        jam = new JamRule(state);
    }

    @Override
    public void start(@Nullable WarmStart warmStart) {
        saddleEscape.reset();
        if (warmStart == null) {
            start.at(state.form.problem().start(), T.get("push", Start.PUSH));
            p.mu = state.workspace.options().get(Option.INITIAL_BARRIER);
            scaleBarrier();
            if (Vectors.norm(state.point().gradient) > 0) {
                start.estimateMultipliers(LARGEST_FIRST_MULTIPLIER);
            }
            begin(Attempt.FIRST, Math.max(T.get("s0min", 1e-16), T.get("s0", 1e-4) * sized(T.get("p0", 4))));
        } else {
            start.warm(warmStart);
            double last = warmStart.penalty() > 0 ? warmStart.penalty() : largestPenalty();
            begin(Attempt.FIRST, Vectors.clip(last, T.get("wsig", 1e-8), largestPenalty()));
        }
        state.record();
    }

    /** Starts again at x, with the objective ignored. Returns false if x is feasible already. */
    boolean startSeekingFeasibility(double[] x) {
        start.again(x, Start.PUSH);
        p.mu = 0.1;
        state.setRho(0);
        begin(Attempt.SEEKING_FEASIBILITY, largestPenalty());
        progress.assess(state.point());
        return !progress.isFeasible();
    }

    /** Brings the objective back at the current point. */
    void startFromFeasiblePoint() {
        start.again(state.form.userVariables(state.point().v).clone(), 1e-4);
        p.mu = 0.01;
        start.estimateMultipliers(LARGEST_FIRST_MULTIPLIER);
        begin(Attempt.FROM_FEASIBLE_POINT, largestPenalty());
        progress.assess(state.point());
    }

    private void scaleBarrier() {
        double slopes = 0;
        for (double slope : state.point().gradient) {
            slopes += Math.abs(slope);
        }
        p.barrierScale = Math.min(1, T.get("bs", 10) * Math.max(1, slopes) / Math.max(1, state.bounds.count));
        p.mu *= p.barrierScale;
        Vectors.scale(p.barrierScale, state.now.z);
    }

    private void begin(Attempt next, double sigma) {
        attempt = next;
        k = 0;
        poorUpdates = 0;
        p.sigma = sigma;
        p.damping = 1e-5;
        p.dualScale = dualScale();
        state.adoptMultipliers();
        test.reset();
        jam.reset();
        search.reset();
        progress.restartStagnation();
        history.restart(residual.measure());
        weighShifts();
    }

    @Override
    public void update() {
        p.dualScale = dualScale();
        residual.measure();
        boolean rowsHold = progress.optimality.relativeViolation() <= progress.tolerance();
        good = test.passes(residual.rows, rowsHold || search.halvedLinearViolation() ? Double.MAX_VALUE : 0);
        if (good) {
            trustMultipliers();
        } else if (residual.penalized <= residual.rows / 2) {
            lowerObjectiveWeight();
        }
        p.outerDualShift = p.sigma;
    }

    private void trustMultipliers() {
        poorUpdates = 0;
        state.adoptMultipliers();
        if (k > 0) {
            double target = Math.max(T.get("smin", 1e-12) * sized(T.get("pmin", 1)) / p.dualScale, 0.2 * Math.min(p.sigma, residual.kkt() / p.dualScale));
            double alpha = Math.min(1, progress.step.primalStepLength);
            p.sigma = alpha * target + (1 - alpha) * p.sigma;
        }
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
        if (outer && good) {
            predictorCorrector.direct();
        } else {
            newton.solve(state.direction);
        }
        if (outer) {
            k++;
            p.innerTolerance = 0.9 * history.get() + 10 * Math.min(p.mu / p.dualScale, 1.0 / k / k);
            p.tau = predictorCorrector.fractionToBoundary();
        }
    }

    @Override
    public boolean conclude(boolean outer, LineSearch.Result result) {
        weighShifts();
        if (result == LineSearch.Result.FAILED) {
            newton.inertia.raise();
            newton.system().resetHessian();
        }
        if (T.opt("lm")) dampen();
        if (T.on("gcap")) p.sigma = Math.min(p.sigma, T.get("gcap", 0.1) / (state.point().rho * Vectors.norm(state.point().gradient)));
        double phi = residual.measure();
        jam.observe(state.direction.primalLength(p.tau));
        if (phi <= p.innerTolerance || result != LineSearch.Result.MOVED) {
            history.add(Math.min(phi, p.innerTolerance));
            return true;
        }
        if (attempt != Attempt.FROM_FEASIBLE_POINT) {
            relaxPenalty();
        }
        jam.loosen();
        return false;
    }

    /** A strict penalty makes a narrow valley of curved rows, along which steps are cut short. */
    private void relaxPenalty() {
        if (search.cut() < 1) {
            double best = residual.bestPenalty();
            double raised = best > p.sigma && best <= largestPenalty() ? best : p.sigma;
            if (search.cut() < 0.2 && good) {
                raised = Math.max(raised, 10 * p.sigma);
            }
            p.sigma = Math.min(raised, largestPenalty());
        }
    }

    /** A step that the search cut far went beyond where the model holds, so the next ones get a shift. */
    private void dampen() {
        if (search.cut() < T.get("lm", 0.1) && search.cut() > 0) {
            double[] dv = state.direction.dv;
            double[] weights = newton.system().shiftWeights;
            double squares = 0;
            for (int j = 0; j < weights.length; j++) {
                squares += weights[j] * dv[j] * dv[j];
            }
            double length = progress.step.primalStepLength;
            p.shiftFloor = newton.system().shift() + T.get("lmf", 0.1) * Math.abs(newton.primalCurvature(state.direction)) / squares / length;
        } else if (search.cut() >= 1) {
            p.shiftFloor = p.shiftFloor < 1e-12 ? 0 : p.shiftFloor * T.get("lmd", 0.1);
        }
    }

    /** The shift is relative, so that it does not freeze large variables. */
    private void weighShifts() {
        double[] weights = newton.system().shiftWeights;
        double[] v = state.point().v;
        for (int j = 0; j < weights.length; j++) {
            double square = v[j] * v[j];
            weights[j] = square > 1 ? 1 / square : 1;
        }
    }

    private double sized(double power) {
        return Math.pow(Math.max(1, state.form.m / T.get("m0", 10)), -power);
    }

    private double largestPenalty() {
        return Math.min(T.get("smax", 1e-4) * sized(T.get("pmax", 2)), T.on("gcap") ? T.get("gcap", 0.1) / (state.point().rho * Vectors.norm(state.point().gradient)) : 1);
    }

    private double dualScale() {
        return Math.max(1, Vectors.norm(state.point().y) / 100);
    }

    @Override
    public boolean isInfeasible() {
        if (poorUpdates < 2 || progress.isFeasible()) {
            return false;
        }
        double negligible = 1e-8 * Vectors.norm(state.point().y);
        residual.measure();
        return state.point().rho <= negligible
                && residual.violationStationarity() <= negligible
                && residual.penaltyMismatch() <= 1e-6 * residual.rows;
    }

    @Override
    public boolean givesUp() {
        return switch (attempt) {
            case FIRST -> !progress.isFeasible() && progress.stagnantSteps() >= (int) T.get("patience", 200);
            case SEEKING_FEASIBILITY -> progress.isFeasible();
            case FROM_FEASIBLE_POINT -> false;
        };
    }

    @Override
    public boolean escape() {
        if (!saddleEscape.tryToLeave()) {
            return false;
        }
        poorUpdates = 0;
        weighShifts();
        history.restart(residual.measure());
        return true;
    }
}
