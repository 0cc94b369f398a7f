package org.tandemopt.internal.termination;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tandemopt.Options;
import org.tandemopt.Solution.Quality;
import org.tandemopt.Status;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;

/** The one place that says optimal, infeasible or unbounded. It sees every iterate of every attempt of a solve. */
public final class Judge {

    /** The violation is least if a move could remove only this share of it, to first order. */
    private static final double LEAST_VIOLATION = 1e-6;

    /** A method that can go no further has found infeasibility if a move could remove only this share. */
    private static final double CLEAR_CONFLICT = 0.5;

    /** The steps that a solve spends on a better point, once it is proved infeasible. */
    private static final int STEPS_AFTER_PROOF = 30;

    /** The steps that a solve spends on tighter rows, once it has a point that passes. */
    private static final int MOST_TIGHTENING_STEPS = 10;

    /** At an acceptable point, a fall of the objective below this share of its first value is no progress. */
    private static final double VANISHED_OBJECTIVE = 1e-28;

    /** An attempt wanders if this many steps neither halve the error, nor give a better point, nor descend. */
    private static final int WANDERING_STEPS = 200;

    /** At a nearly feasible point, it is progress to lower the objective by this share of its terms. */
    private static final double LEAST_DESCENT = 1e-4;

    /** An acceptable point that was left behind is returned after this many times the usual patience. */
    private static final int PATIENCE_AFTER_LEAVING = 6;

    /** The measures of the point that was assessed last. */
    public final Optimality optimality;

    public final Incumbent incumbent;

    private final StandardForm form;
    private @Nullable Incumbent leastViolated;
    private @Nullable Incumbent runaway;
    private Tolerances tolerances = Tolerances.of(Options.defaults());
    private Quality quality = Quality.UNDEFINED;
    private boolean sawFeasiblePoint;
    private final Stagnation stagnation = new Stagnation();
    private final Divergence divergence;
    private boolean diverged;
    private @Nullable InfeasibilityTest infeasibility;

    private int tighteningSteps;
    private int stepsSinceBest;
    private boolean endsWandering;
    private int stepsSinceProof;
    private int stepsAfterProof;
    private double firstObjective;
    private double cutoff;
    private boolean isCutOff;

    public Judge(StandardForm form) {
        this.form = form;
        optimality = new Optimality(form);
        incumbent = new Incumbent(form);
        divergence = new Divergence(form);
    }

    /**
     * Starts a new solve.
     *
     * @param newCutoff the solve may end once its objective, as one to be minimised, cannot get below this
     */
    public void begin(Options options, double newCutoff) {
        tolerances = Tolerances.of(options);
        cutoff = newCutoff;
        firstObjective = Double.NaN;
        stepsSinceProof = 0;
        tighteningSteps = 0;
        stepsAfterProof = STEPS_AFTER_PROOF;
        divergence.forgetOrigin();

        optimality.begin();
        isCutOff = false;
        sawFeasiblePoint = false;
        leastViolated = null;
        runaway = null;

        forgetIncumbent();
    }

    /** Assesses the next iterate, which the method reached with these values of μ and σ. */
    public void follow(Point point, double barrier, double penalty) {
        stepsSinceBest++;
        if (measure(point)) {
            incumbent.setParameters(barrier, penalty);
            stepsSinceBest = 0;
        }
        boolean ignoresObjective = point.rho == 0;
        double objective = ignoresObjective ? 0 : incumbent.objectiveAt(point);
        double resolution = tolerances.optimal() * Math.min(Math.abs(objective), optimality.userObjectiveTerms());
        if (Double.isNaN(firstObjective)) {
            firstObjective = Math.abs(objective);
        }
        // At a singular minimum of zero, the objective goes on falling by a share of itself for ever.
        resolution += quality == Quality.ACCEPTABLE ? VANISHED_OBJECTIVE * firstObjective : 0;
        stagnation.follow(
                ignoresObjective ? optimality.relativeViolation() : optimality.error(),
                optimality.violation(),
                objective,
                resolution + Violation.ROUNDING * Math.abs(objective));
        if (!ignoresObjective && optimality.relativeViolation() <= Optimality.NEARLY_FEASIBLE) {
            stagnation.followNearRows(objective, LEAST_DESCENT * optimality.userObjectiveTerms());
        }
        divergence.follow(point);
        tighteningSteps += passes() ? 1 : 0;
    }

    /** Measures and grades a point whose Lagrangian gradient is current, and offers it as the incumbent. */
    public Quality assess(Point point) {
        measure(point);
        return quality;
    }

    private boolean measure(Point point) {
        optimality.measure(point, tolerances.optimal());
        quality = tolerances.grade(point, optimality, optimality.error());
        if (!sawFeasiblePoint && isFeasible() && hidesConflict(point)) {
            quality = Quality.INFEASIBLE;
        }
        sawFeasiblePoint |= isFeasible();
        if (hasAcceptablePoint() && refutesIncumbent(point)) {
            forgetIncumbent();
        }
        return incumbent.offer(
                point, quality, optimality, hasAcceptableQuality() && tolerances.isTight(point, optimality));
    }

    private boolean hasAcceptableQuality() {
        return quality.compareTo(Quality.ACCEPTABLE) <= 0;
    }

    /** Far out, any conflict between the rows is within their rounding, so that excuses nothing. */
    private boolean hidesConflict(Point point) {
        return optimality.violation() > Tolerances.USUAL_VIOLATION && divergence.isFar(point);
    }

    /**
     * Whether only rounding keeps the feasible point assessed last from being acceptable, as in a fit to large data,
     * whose gradient is a small difference of huge terms. It costs a few gradients, so it is for a solve that has stalled.
     */
    boolean isAcceptableButForRounding(Point point) {
        if (tolerances.patience() == 0
                || !(optimality.relativeViolation() <= tolerances.feasible())
                || (!sawFeasiblePoint && hidesConflict(point))) {
            return false;
        }
        optimality.discountNoise(point);
        return tolerances.grade(point, optimality, optimality.error()).compareTo(Quality.ACCEPTABLE) <= 0;
    }

    /** On a gentle slope the error is small everywhere, and only a lower objective shows that a point was no minimum. */
    private boolean refutesIncumbent(Point point) {
        double least = tolerances.acceptable() * optimality.userObjectiveTerms()
                + Violation.ROUNDING * Math.abs(incumbent.objective());
        return incumbent.objective() - incumbent.objectiveAt(point) > least
                && isFeasible()
                && optimality.relativeViolation() <= tolerances.optimal();
    }

    /** Why the attempt ends at the iterate followed last, or null to go on. */
    public @Nullable Status verdict(Point point) {
        if (isConverged()) {
            return Status.OPTIMAL;
        }
        if (cutoff < Double.POSITIVE_INFINITY && optimality.dualBound(point, tolerances.optimal()) > cutoff) {
            isCutOff = true;
            return Status.STALLED;
        }
        if (isProvedInfeasible(point) && stepsSinceProof++ >= stepsAfterProof) {
            return recordInfeasible(point);
        }
        if (endsWandering && Math.min(stepsSinceBest, stagnation.aimlessSteps()) >= WANDERING_STEPS) {
            return Status.STALLED;
        }
        boolean rowsHold = optimality.relativeViolation() <= Tolerances.FEASIBLE;
        Divergence.Finding finding = divergence.examine(point, rowsHold, form.hasLinearRows());
        diverged = finding != Divergence.Finding.NONE;
        return finding == Divergence.Finding.UNBOUNDED ? unboundedAt(point) : diverged ? Status.STALLED : null;
    }

    /** Multipliers of linear rows can prove infeasibility long before the violation is least. */
    private boolean isProvedInfeasible(Point point) {
        return !sawFeasiblePoint
                && !isFeasible()
                && form.hasLinearRows()
                && (stepsSinceProof > 0 || infeasibility().reliefWithMultipliers(point, false) <= CLEAR_CONFLICT);
    }

    /** Whether multipliers have shown that the linear rows conflict. */
    public boolean hasProofOfInfeasibility() {
        return stepsSinceProof > 0;
    }

    /** Lets this solve end as soon as it is proved infeasible, without seeking the point of least violation. */
    public void settleForProof() {
        stepsAfterProof = 0;
    }

    /** Whether the last point is optimal, or an acceptable one has not been bettered for long. */
    public boolean isConverged() {
        return passes() && (incumbent.isTight() || tighteningSteps > MOST_TIGHTENING_STEPS);
    }

    /** Whether an optimal point is in hand, though the solve may still be seeking tighter rows. */
    public boolean hasOptimalPoint() {
        return incumbent.quality() == Quality.OPTIMAL;
    }

    private boolean passes() {
        int patience = tolerances.patience();
        return hasOptimalPoint()
                || (quality == Quality.ACCEPTABLE && stagnation.settledSteps() >= patience)
                || (hasAcceptablePoint() && stagnation.settledSteps() >= (long) PATIENCE_AFTER_LEAVING * patience);
    }

    /** Whether a dual bound has passed the cutoff. */
    public boolean isCutOff() {
        return isCutOff;
    }

    /** Whether the point assessed last is a stationary point of the violation. It costs a gradient. */
    public boolean isLeastViolated(Point point) {
        return !isFeasible() && infeasibility().reliefWithMultipliers(point, true) <= LEAST_VIOLATION;
    }

    /** The verdict on the point assessed last, where a method is stuck: stalled unless that shows infeasibility. */
    public Status infeasibleAt(Point point) {
        boolean shown = !sawFeasiblePoint
                && !isFeasible()
                && (stepsSinceProof > 0
                        || infeasibility().reliefWithMultipliers(point, true) <= CLEAR_CONFLICT
                        || infeasibility().reliefWithExcesses(point) <= CLEAR_CONFLICT);
        return shown ? recordInfeasible(point) : Status.STALLED;
    }

    private InfeasibilityTest infeasibility() {
        if (infeasibility == null) {
            infeasibility = new InfeasibilityTest(form, optimality::probe);
        }
        return infeasibility;
    }

    private Status recordInfeasible(Point point) {
        if (leastViolated == null) {
            leastViolated = new Incumbent(form);
        }
        leastViolated.offer(point, quality, optimality, false);
        return infeasibleAsBefore();
    }

    /** Whether the violation had a stationary point, and no feasible point is known. */
    public boolean looksInfeasible() {
        return leastViolated != null && !sawFeasiblePoint;
    }

    /** Repeats the verdict of {@link #infeasibleAt}, at the least violated of the points that it was given. */
    public Status infeasibleAsBefore() {
        incumbent.take(Objects.requireNonNull(leastViolated));
        return Status.LOCALLY_INFEASIBLE;
    }

    /** The rows must also have held somewhere. */
    private Status unboundedAt(Point point) {
        runaway = new Incumbent(form);
        runaway.take(point, quality, optimality);
        return sawFeasiblePoint ? unboundedAsBefore() : Status.STALLED;
    }

    /** Whether the problem is unbounded, provided that it has a feasible point. */
    public boolean ranAway() {
        return runaway != null;
    }

    /** The verdict at the point that {@link #ranAway}, once a feasible point is known. */
    public Status unboundedAsBefore() {
        incumbent.take(Objects.requireNonNull(runaway));
        return Status.UNBOUNDED;
    }

    /** Makes an iterate the incumbent whatever its quality, for a solve that a later one continues. */
    public void adopt(Point point, double barrier, double penalty) {
        measure(point);
        incumbent.take(point, quality, optimality);
        incumbent.setParameters(barrier, penalty);
    }

    /** Drops the incumbent, for a method that has found it to be a saddle. */
    public void forgetIncumbent() {
        incumbent.forget();
        restartStagnation();
    }

    /**
     * Judges progress afresh, for an attempt that starts elsewhere.
     *
     * @param replaceable whether another attempt can follow, so that this one should end if it wanders
     */
    public void beginAttempt(boolean replaceable) {
        endsWandering = replaceable;
        diverged = false;
        stepsSinceBest = 0;
        optimality.forgetCurvature();
        restartStagnation();
    }

    /** Whether the objective has run away in this attempt, whether or not the rows held. */
    public boolean hasDiverged() {
        return diverged;
    }

    private void restartStagnation() {
        stagnation.restart();
        divergence.restart();
    }

    /** Whether the point assessed last is optimal. */
    public boolean isOptimal() {
        return quality == Quality.OPTIMAL;
    }

    /** Whether the point assessed last satisfies the rows. */
    public boolean isFeasible() {
        return quality.compareTo(Quality.FEASIBLE) <= 0;
    }

    public boolean sawFeasiblePoint() {
        return sawFeasiblePoint;
    }

    public boolean hasAcceptablePoint() {
        return incumbent.quality().compareTo(Quality.ACCEPTABLE) <= 0;
    }

    /** The steps since the error last halved. */
    public int stagnantSteps() {
        return stagnation.sinceErrorHalved();
    }

    /** The steps in which nothing has improved: not the error, nor the objective or else the violation. */
    public int idleSteps() {
        return isFeasible()
                ? stagnation.settledSteps()
                : Math.min(stagnation.fruitlessSteps(), stagnation.aimlessSteps());
    }

    /** The steps in which neither the error, the violation nor the objective has changed to speak of. */
    public int frozenSteps() {
        return Math.min(stagnation.settledSteps(), stagnation.fruitlessSteps());
    }

    /** The value of {@link Option#TOLERANCE}. */
    public double tolerance() {
        return tolerances.optimal();
    }

    /** The relative violation up to which a point counts as feasible. */
    double feasibilityTolerance() {
        return tolerances.feasible();
    }
}
