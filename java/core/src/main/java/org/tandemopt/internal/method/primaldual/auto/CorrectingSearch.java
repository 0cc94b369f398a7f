package org.tandemopt.internal.method.primaldual.auto;

import java.util.ArrayList;
import java.util.List;
import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.method.Attempt;
import org.tandemopt.internal.method.primaldual.Direction;
import org.tandemopt.internal.method.primaldual.Iterate;
import org.tandemopt.internal.method.primaldual.LineSearch;
import org.tandemopt.internal.method.primaldual.Merit;
import org.tandemopt.internal.method.primaldual.NewtonStep;
import org.tandemopt.internal.method.primaldual.Parameters;
import org.tandemopt.internal.method.primaldual.Residual;
import org.tandemopt.internal.method.primaldual.State;
import org.tandemopt.internal.method.primaldual.StepOutcome;
import org.tandemopt.internal.method.primaldual.StepOutcome.Kind;

/** The line search of {@code auto}, for outer and inner steps. It corrects a trial for curvature before cutting it. */
final class CorrectingSearch implements LineSearch {
    private final State state;
    private final Parameters p;
    private final Merit merit;
    private final Residual residual;
    private final SecondOrderCorrection correction;
    private final Filter filter;
    private final Contraction contraction;
    private final ProjectedStep projection;
    private final Tuning tuning;

    /** The tests that can accept a trial, in the order in which they are asked. */
    private final List<AcceptanceTest> tests = new ArrayList<>();

    private double violationCap;
    private double start;
    private double slope;
    private double rounding;
    private int trials;
    private boolean bold;
    private boolean filtering;
    private boolean projecting;
    private boolean halvedLinearViolation;

    CorrectingSearch(State state, NewtonStep newton, Tuning tuning) {
        this.tuning = tuning;
        this.state = state;
        p = state.parameters;
        merit = new Merit(state);
        filter = new Filter(state, merit);
        contraction = new Contraction(state);
        projection = new ProjectedStep(state);
        residual = new Residual(state);
        correction = new SecondOrderCorrection(state, newton);
    }

    /** Begins an attempt at the current iterate. */
    void reset(Attempt.Kind attempt) {
        Point point = state.point();
        bold = attempt.isBold();
        filtering = bold && state.actingRows > Tuning.MANY_ROWS;
        projecting = bold && tuning.uses(Rule.PROJECTED_STEP);
        tests.clear();
        addTest(true, Rule.BELOW_NOISE, this::convergesBelowNoise);
        tests.add(this::meritFalls);
        addTest(filtering, Rule.FILTER, this::filterAccepts);
        addTest(bold, Rule.RESIDUAL_TEST, this::residualFalls);
        addTest(true, Rule.SECOND_ORDER_CORRECTION, (alpha, change, whole) -> taken(corrects(alpha), alpha));
        addTest(filtering, Rule.CONTRACTION, this::contracts);
        violationCap = attempt == Attempt.Kind.STRICT
                ? Math.max(
                        Tuning.STRICT_VIOLATION * Math.max(1, Vectors.infinityNorm(point.rows)),
                        2 * Vectors.infinityNorm(point.c))
                : (filtering ? Tuning.FILTERED_VIOLATION_GROWTH : Tuning.MOST_VIOLATION_GROWTH)
                        * Math.max(1, Vectors.infinityNorm(point.c));
        halvedLinearViolation = false;
        filter.clear();
        contraction.reset();
    }

    /** For an attempt whose loose penalty lets the rows give way to the bounds already. */
    void forgoProjection() {
        projecting = false;
    }

    private void addTest(boolean applies, Rule rule, AcceptanceTest test) {
        if (applies && tuning.uses(rule)) {
            tests.add(test);
        }
    }

    /** Whether the last step would have halved the violation, were the rows linear. */
    boolean halvedLinearViolation() {
        return halvedLinearViolation;
    }

    @Override
    public StepOutcome move(boolean outer) {
        Direction d = state.direction;
        start = merit.value(state.now);
        slope = Math.min(0, merit.slope(d));
        rounding = Double.NaN;
        trials = 0;
        double longest = longestLength();
        double first = Math.min(d.primalLength(p.tau), longest);
        double alpha = first;
        if (filtering) {
            filter.add(state.now);
            contraction.observe();
        }
        double projected = first < Tuning.SHORT_STEP ? project(first, longest) : 0;
        if (projected > 0) {
            return accept(projected, projected);
        }
        for (int cuts = 0; cuts < Tuning.MOST_CUTS && alpha > 0; cuts++) {
            if (!tryStep(alpha)) {
                alpha /= 4;
                continue;
            }
            double change = merit.value(state.trial) - start;
            for (int at = 0; at < tests.size(); at++) {
                double length = tests.get(at).accept(alpha, change, outer && cuts == 0);
                if (length > 0) {
                    if (!tuning.uses(Rule.PLATEAU) || !Plateaus.endsStep(state, length)) {
                        return accept(length, first);
                    }
                    break;
                }
            }
            alpha /= 2;
        }
        return fail();
    }

    /** An unshifted step of a quadratic program is exact, however long it is. */
    private double longestLength() {
        if (!tuning.uses(Rule.STEP_CAP)
                || (state.form.isQuadraticProgram() && state.workspace.system().shift() == 0)) {
            return 1;
        }
        return Math.min(1, (bold ? Tuning.LONGEST_STEP : 1) / state.relativeStep());
    }

    /** Returns the length of a projected step that leaves an acceptable, complete trial, or zero. */
    private double project(double plainLength, double longest) {

        if (!projecting || (state.progress.isFeasible() && state.actingRows > 0)) {
            return 0;
        }
        double length = longest;
        for (int cuts = 0; cuts < Tuning.MOST_PROJECTIONS && length >= 2 * plainLength; cuts++, length /= 2) {
            trials++;
            if (projection.tryLength(length)) {
                resetSlacks(length);
                boolean pays = state.actingRows == 0
                        ? merit.value(state.trial) - start < Tuning.PROJECTION_GAIN * plainLength * slope
                        : projection.pays(length, plainLength);
                if (pays && complete(length)) {
                    return length;
                }
            }
        }
        return 0;
    }

    private boolean tryStep(double alpha) {
        trials++;
        if (!state.tryPrimal(alpha)) {
            return false;
        }
        resetSlacks(Math.min(1, alpha));
        return true;
    }

    private void resetSlacks(double alpha) {
        if (tuning.uses(Rule.SLACK_RESET)) {
            SlackReset.apply(state, alpha);
        }
    }

    private double taken(boolean passed, double alpha) {
        return passed && complete(alpha) ? alpha : 0;
    }

    /** A step this short changes M by less than a sum's hidden rounding can, so it is judged by Φ alone. */
    private double convergesBelowNoise(double alpha, double change, boolean wholeOuterStep) {
        if (alpha < 1 || state.relativeStep() > Tuning.STEP_BELOW_NOISE) {
            return 0;
        }
        double before = residual.measure();
        return complete(alpha) && residual.measure(state.trial) <= before / 10 ? alpha : 0;
    }

    /** Armijo's test on M. */
    private double meritFalls(double alpha, double change, boolean wholeOuterStep) {
        if (!passes(change, alpha)) {
            return 0;
        }
        boolean extensible =
                alpha == 1 && change < Tuning.BETTER_THAN_QUADRATIC * slope - rounding() && tuning.uses(Rule.EXTENSION);
        double length = extensible ? extend(change) : alpha;
        return complete(alpha) ? length : 0;
    }

    private boolean passes(double change, double alpha) {
        double required = Tuning.SUFFICIENT_DECREASE * alpha * slope;
        return (change <= required || change <= required + rounding()) && isWithinCap();
    }

    private double rounding() {
        if (Double.isNaN(rounding)) {
            rounding = merit.roundingError(start);
        }
        return rounding;
    }

    private boolean isWithinCap() {
        return Vectors.infinityNorm(state.trial.point.c) <= violationCap;
    }

    /**
     * Doubles a full step that gained more than a quadratic would, while it keeps gaining. Newton's method alone is
     * only linear at a singular minimum, and a shift shortens a step; only in that case may the violation grow.
     * Returns the length at which it leaves the trial.
     */
    private double extend(double fullStepChange) {
        double limit = Math.min(Tuning.LONGEST_EXTENSION, 0.9 * state.direction.primalReach);
        double best = start + fullStepChange;
        double violation = Vectors.infinityNorm(state.trial.point.c);
        boolean shifted = state.workspace.system().shift() > 0;
        double length = 1;
        while (2 * length <= limit) {
            double value = tryStep(2 * length) ? merit.value(state.trial) : Double.NaN;
            double next = Vectors.infinityNorm(state.trial.point.c);
            if (!(value < best && (shifted ? isWithinCap() : next <= Math.max(violation, 1e-12)))) {
                tryStep(length);
                break;
            }
            best = value;
            violation = next;
            length *= 2;
        }
        return length;
    }

    private double filterAccepts(double alpha, double change, boolean wholeOuterStep) {
        return taken(isWithinCap() && filter.accepts(state.trial), alpha);
    }

    /** The papers' test of an outer step: |Φ| ≤ ε. */
    private double residualFalls(double alpha, double change, boolean wholeOuterStep) {
        boolean eligible = wholeOuterStep && isWithinCap() && !losesOnBothCounts(change, alpha) && complete(alpha);
        if (!eligible) {
            return 0;
        }
        // A step that raises M must at least halve |Φ|, which on a nearly flat function hardly changes anywhere.
        double limit =
                losesOnBothCounts(change, 0) ? Math.min(p.innerTolerance, residual.measure() / 2) : p.innerTolerance;
        return residual.measure(state.trial) <= limit ? alpha : 0;
    }

    /** Whether the violation is no lower, and the rest of M has risen by more than all of M was meant to fall. */
    private boolean losesOnBothCounts(double change, double alpha) {
        double[] from = state.point().c;
        double[] to = state.trial.point.c;
        double penaltyChange = (Vectors.dot(to, to) - Vectors.dot(from, from)) / (2 * p.sigma);
        return Vectors.infinityNorm(to) >= Vectors.infinityNorm(from)
                && change - penaltyChange > rounding() - alpha * slope;
    }

    /** Corrects the trial until it passes, while each correction halves the rows' departure from linearity. */
    private boolean corrects(double alpha) {
        double longest = alpha * Vectors.infinityNorm(state.direction.dv, state.form.n);
        double mismatch = correction.measure(alpha);
        contraction.setCorrectionLength(Double.POSITIVE_INFINITY);
        for (int count = 0; count < Tuning.MOST_CORRECTIONS && mismatch > 0 && correction.apply(longest); count++) {
            if (count == 0) {
                contraction.setCorrectionLength(correction.length());
            }
            trials++;
            if (!state.evaluateTrial()) {
                return false;
            }
            resetSlacks(alpha);
            if (passes(merit.value(state.trial) - start, alpha)) {
                return true;
            }
            double last = mismatch;
            mismatch = correction.measure(alpha);
            if (!(mismatch <= last / 2)) {
                return false;
            }
        }
        return false;
    }

    /** Returns to the trial that {@link #corrects} could not mend, if Newton's method contracts there. */
    private double contracts(double alpha, double change, boolean wholeOuterStep) {
        return taken(contraction.accepts(alpha) && tryStep(alpha) && isWithinCap(), alpha);
    }

    /** Gives the trial its multipliers and derivatives. Returns whether they are finite. */
    private boolean complete(double alpha) {
        state.tryDuals(Math.min(alpha, longestMultiplierStep()), state.direction.dualLength(p.tau));
        if (state.direction.dualLength(p.tau) < Tuning.SHORT_STEP && tuning.uses(Rule.PROJECTED_DUALS)) {
            projection.projectDuals();
        }
        keepDualsInCorridor(state.trial);
        return state.differentiateTrial();
    }

    /** Under the strict σ of many rows, bounds that conflict with their linearisation give a huge dy, which would spoil H. */
    private double longestMultiplierStep() {
        if (!filtering || state.direction.primalReach >= 1 || !tuning.uses(Rule.MULTIPLIER_CAP)) {
            return Double.POSITIVE_INFINITY;
        }
        return Tuning.LONGEST_MULTIPLIER_STEP
                * Math.max(1, Vectors.infinityNorm(state.point().y))
                / Vectors.infinityNorm(state.direction.dy);
    }

    private void keepDualsInCorridor(Iterate iterate) {
        for (int k = 0; k < iterate.z.length; k++) {
            double central = p.mu / iterate.t[k];
            iterate.z[k] = Vectors.clip(iterate.z[k], central / Tuning.DUAL_CORRIDOR, central * Tuning.DUAL_CORRIDOR);
        }
    }

    private StepOutcome accept(double alpha, double first) {
        Point from = state.point();
        Point to = state.trial.point;
        double linear = 0;
        for (int i = 0; i < from.c.length; i++) {
            double entry = Math.abs(from.c[i] + Math.min(1, alpha) * state.direction.dc[i]);
            linear = entry > linear ? entry : linear;
        }
        halvedLinearViolation = linear < Vectors.infinityNorm(from.c) / 2;
        double cut = alpha / first;
        if (cut < Tuning.DEEP_CUT && tuning.uses(Rule.MERIT_CURVATURE)) {
            useCurvatureOfMerit(to);
        }

        boolean settled = -slope <= 1e-10 * Math.abs(start) && -slope <= 0.1 * rounding();
        state.acceptTrial();
        Kind kind = isTiny(from.v, to.v) ? Kind.TINY : settled ? Kind.SETTLED : Kind.MOVED;
        return new StepOutcome(kind, alpha, state.direction.dualLength(p.tau), cut, trials);
    }

    /**
     * With these multipliers the next H is the Hessian of M itself. Under the strict penalty of many rows they can be
     * huge, and would turn Newton's steps into a crawl down the violation.
     */
    private void useCurvatureOfMerit(Point point) {
        if (!filtering
                || Vectors.infinityNorm(point.c) / p.sigma
                        <= Tuning.MOST_MULTIPLIER_GROWTH * Math.max(1, Vectors.infinityNorm(point.y))) {
            Vectors.addScaled(p.lambda, 1 / p.sigma, point.c, point.y);
            state.form.updateLagrangian(point);
        }
    }

    private static boolean isTiny(double[] from, double[] to) {
        for (int j = 0; j < from.length; j++) {
            if (Math.abs(to[j] - from[j]) > 1e-15 * Math.abs(from[j]) + 1e-30) {
                return false;
            }
        }
        return true;
    }

    /** The multipliers may be all that is wrong, so they still take their step. */
    private StepOutcome fail() {
        Direction d = state.direction;
        Iterate now = state.now;
        if (Double.isFinite(Vectors.infinityNorm(d.dy) + Vectors.infinityNorm(d.dz))) {
            Vectors.addScaled(now.point.y, 1, d.dy, now.point.y);
            Vectors.addScaled(now.z, d.dualLength(p.tau), d.dz, now.z);
            keepDualsInCorridor(now);
            state.form.updateLagrangian(now.point);
        }
        halvedLinearViolation = false;
        return StepOutcome.failed(trials);
    }

    private interface AcceptanceTest {
        /**
         * Returns the length at which it leaves an accepted trial, complete with its derivatives, or zero.
         *
         * @param change of M from the iterate to the trial
         * @param wholeOuterStep whether this is the first trial of an outer step
         */
        double accept(double alpha, double change, boolean wholeOuterStep);
    }
}
