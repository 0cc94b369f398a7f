package org.tandemopt.internal.method;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tandemopt.Iteration;
import org.tandemopt.Option;
import org.tandemopt.Options;
import org.tandemopt.Solution.Quality;
import org.tandemopt.Status;
import org.tandemopt.internal.Stopwatch;
import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;

/**
 * Follows one solve for any method. A method fills in {@link #step}, calls {@link #record} for its start and after
 * each step, and stops when {@link #verdict} is not null. So no method decides by itself that a point is optimal.
 */
public final class Progress {
    /** The relative violation up to which a point counts as feasible, unless the tolerance is looser. */
    private static final double FEASIBLE = 1e-6;

    /** An objective that falls by this share has not settled. */
    private static final double CLEAR_GAIN = 0.01;

    private static final double NEGLIGIBLE_VIOLATION = 1e-12;
    private static final double HUGE = 1e20;
    private static final double BEYOND_START = 1e6;

    /** An acceptable point that was left behind is returned after this many times the usual patience. */
    private static final int PATIENCE_AFTER_LEAVING = 6;

    /** What the next {@link #record} reports. */
    public final StepRecord step = new StepRecord();

    /** The measures of the point that was recorded or assessed last. */
    public final Optimality optimality;

    private final StandardForm form;
    private final Stopwatch stopwatch;
    private final History history = new History();
    private final BestPoint best;
    private @Nullable BestPoint leastViolated;
    private @Nullable BestPoint runaway;
    private Tolerances tolerances = Tolerances.of(Options.defaults());
    private Iteration.@Nullable Listener listener;
    private volatile boolean cancelled;
    private Quality quality = Quality.UNDEFINED;
    private boolean sawFeasiblePoint;
    private double errorToHalve;
    private int stagnantSteps;
    private double objectiveLimit;
    private double sizeLimit;
    private double lowestObjective;
    private boolean isLowestYet;

    public Progress(StandardForm form, Stopwatch stopwatch) {
        this.form = form;
        this.stopwatch = stopwatch;
        optimality = new Optimality(form);
        best = new BestPoint(form);
    }

    /** Starts a new solve. */
    public void begin(Options options, Iteration.@Nullable Listener newListener) {
        tolerances = Tolerances.of(options);
        listener = newListener;
        sawFeasiblePoint = false;
        leastViolated = null;
        runaway = null;
        history.restart();
        step.clear();
        forgetBestPoint();
    }

    /** Measures a point whose Lagrangian gradient is current, and logs it as the next iteration. */
    public void record(Point point) {
        assess(point);
        if (optimality.error() <= errorToHalve / 2) {
            errorToHalve = optimality.error();
            stagnantSteps = 0;
        } else {
            stagnantSteps++;
        }
        double objective = point.f / form.scaling.objective() + 0.0;
        watchForDivergence(point);
        history.append(step, objective, optimality, point.rho, stopwatch.elapsedSeconds());
        if (listener != null) {
            listener.onIteration(history.get(iterations()));
        }
    }

    /** As {@link #record}, but counts no iteration: for the same x with other multipliers. */
    public Quality assess(Point point) {
        optimality.measure(point);
        quality = tolerances.grade(optimality);
        sawFeasiblePoint |= isFeasible();
        if (hasAcceptablePoint() && refutesBestPoint(point)) {
            forgetBestPoint();
        }
        best.offer(point, quality, optimality);
        return quality;
    }

    /**
     * Whether only rounding keeps the feasible point assessed last from being acceptable, as in a fit to large data,
     * whose gradient is a small difference of huge terms. It costs a few gradients, so it is for a solve that has stalled.
     */
    public boolean isAcceptableButForRounding(Point point) {
        double objective = Math.abs(point.f / form.scaling.objective());
        double mostExcused = tolerances.acceptable() * Math.max(1, objective / 10);
        optimality.measure(point, SlopeNoise.at(form, point), mostExcused);
        boolean acceptable =
                tolerances.patience() > 0 && tolerances.grade(optimality).compareTo(Quality.ACCEPTABLE) <= 0;
        optimality.measure(point);
        return acceptable;
    }

    /** On a gentle slope the error is small everywhere, and only a lower objective shows that a point was no minimum. */
    private boolean refutesBestPoint(Point point) {
        double least = 10 * tolerances.acceptable() * Math.abs(form.scaling.objective());
        return best.objective() - point.f > Math.max(least, CLEAR_GAIN * Math.abs(best.objective()))
                && optimality.violation() <= Math.max(best.violation(), NEGLIGIBLE_VIOLATION);
    }

    /** Why the solve ends at the point recorded last, or null to go on. */
    public @Nullable Status verdict(Point point) {
        if (isConverged()) {
            return Status.OPTIMAL;
        }
        return isDiverging(point) ? divergenceVerdict(point) : limit();
    }

    /** Whether the last point is optimal, or an acceptable one has not been bettered for long. */
    public boolean isConverged() {
        int patience = tolerances.patience();
        return quality == Quality.OPTIMAL
                || (quality == Quality.ACCEPTABLE && stagnantSteps >= patience)
                || (hasAcceptablePoint() && stagnantSteps >= (long) PATIENCE_AFTER_LEAVING * patience);
    }

    /** The limit that has been reached, or null. It is cheap enough to ask within a step. */
    public @Nullable Status limit() {
        if (cancelled || Thread.currentThread().isInterrupted()) {
            return Status.CANCELLED;
        }
        if (iterations() >= tolerances.iterationLimit()) {
            return Status.ITERATION_LIMIT;
        }
        return stopwatch.elapsedSeconds() >= tolerances.timeLimit() ? Status.TIME_LIMIT : null;
    }

    /** The verdict on a stationary point of the violation, recorded last: stalled if a feasible point is known. */
    public Status infeasibleAt(Point point) {
        if (sawFeasiblePoint) {
            return Status.STALLED;
        }
        if (leastViolated == null) {
            leastViolated = new BestPoint(form);
        }
        leastViolated.offer(point, quality, optimality);
        return infeasibleAsBefore();
    }

    /** Repeats the verdict of {@link #infeasibleAt}, at the least violated of the points that it was given. */
    public Status infeasibleAsBefore() {
        best.take(Objects.requireNonNull(leastViolated));
        return Status.LOCALLY_INFEASIBLE;
    }

    /** What counts as huge lies well beyond the start, which may be huge itself. */
    private void watchForDivergence(Point point) {
        if (history.isEmpty()) {
            objectiveLimit = Math.min(-HUGE, BEYOND_START * point.f / Math.abs(form.scaling.objective()));
            sizeLimit = Math.max(HUGE, BEYOND_START * Vectors.norm(point.v, form.n));
        }
        if (Double.isNaN(lowestObjective)) {
            lowestObjective = point.f;
        }
        isLowestYet = point.f < lowestObjective;
        lowestObjective = Math.min(lowestObjective, point.f);
    }

    private boolean isDiverging(Point point) {
        double objective = point.f / Math.abs(form.scaling.objective());
        boolean falling = point.rho > 0 && isLowestYet;
        return falling && (objective < objectiveLimit || Vectors.norm(point.v, form.n) > sizeLimit);
    }

    /**
     * A penalty function can be unbounded when the problem is not, so the rows must hold up to their rounding. Far out,
     * that hides any conflict between them, so they must also have held somewhere.
     */
    private Status divergenceVerdict(Point point) {
        for (int i = 0; i < form.m; i++) {
            double excess = optimality.excess(point, i);
            if (excess > FEASIBLE * Math.max(1, optimality.rowTerms(i))) {
                return Status.STALLED;
            }
        }
        runaway = new BestPoint(form);
        runaway.take(point, quality, optimality);
        return sawFeasiblePoint ? unboundedAsBefore() : Status.STALLED;
    }

    /** Whether the problem is unbounded, provided that it has a feasible point. */
    public boolean ranAway() {
        return runaway != null;
    }

    /** The verdict at the point that {@link #ranAway}, once a feasible point is known. */
    public Status unboundedAsBefore() {
        best.take(Objects.requireNonNull(runaway));
        return Status.UNBOUNDED;
    }

    /** Drops the best point, for a method that has found it to be a saddle. */
    public void forgetBestPoint() {
        best.forget();
        restartStagnation();
    }

    /** Judges progress afresh, for a method that starts again from elsewhere. */
    public void restartStagnation() {
        errorToHalve = Double.POSITIVE_INFINITY;
        lowestObjective = Double.NaN;
        stagnantSteps = 0;
    }

    /** Sets v, y and ρ to those of the best point. Returns false if no point has been recorded. */
    public boolean copyBestTo(Point point) {
        if (best.quality() == Quality.UNDEFINED) {
            return false;
        }
        best.copyTo(point);
        return true;
    }

    /** Whether the point measured last satisfies the rows. */
    public boolean isFeasible() {
        return quality.compareTo(Quality.FEASIBLE) <= 0;
    }

    public boolean sawFeasiblePoint() {
        return sawFeasiblePoint;
    }

    public boolean hasAcceptablePoint() {
        return best.quality().compareTo(Quality.ACCEPTABLE) <= 0;
    }

    /** The steps since the error last halved. */
    public int stagnantSteps() {
        return stagnantSteps;
    }

    /** The value of {@link Option#TOLERANCE}. */
    public double tolerance() {
        return tolerances.optimal();
    }

    /** The relative violation up to which a point counts as feasible. */
    public double feasibilityTolerance() {
        return tolerances.feasible();
    }

    public int iterations() {
        return Math.max(0, history.size() - 1);
    }

    public List<Iteration> history() {
        return history.snapshot();
    }

    /** Sets or withdraws the request to stop; any thread may call. */
    public void setCancelled(boolean cancel) {
        cancelled = cancel;
    }

    private record AbsoluteBounds(double violation, double dual, double complementarity) {
        boolean holdAt(Optimality measured) {
            return measured.violation() <= violation
                    && measured.dualInfeasibility() <= dual
                    && measured.complementarity() <= complementarity;
        }
    }

    private record Tolerances(
            double optimal,
            double acceptable,
            int patience,
            AbsoluteBounds always,
            AbsoluteBounds whenAcceptable,
            int iterationLimit,
            double timeLimit) {

        static Tolerances of(Options options) {
            return new Tolerances(
                    options.get(Option.TOLERANCE),
                    options.get(Option.ACCEPTABLE_TOLERANCE),
                    options.get(Option.ACCEPTABLE_ITERATIONS),
                    new AbsoluteBounds(
                            options.get(Option.VIOLATION_TOLERANCE),
                            options.get(Option.DUAL_TOLERANCE),
                            options.get(Option.COMPLEMENTARITY_TOLERANCE)),
                    new AbsoluteBounds(
                            options.get(Option.ACCEPTABLE_VIOLATION_TOLERANCE),
                            options.get(Option.ACCEPTABLE_DUAL_TOLERANCE),
                            options.get(Option.ACCEPTABLE_COMPLEMENTARITY_TOLERANCE)),
                    options.get(Option.MAX_ITERATIONS),
                    options.get(Option.TIME_LIMIT));
        }

        double feasible() {
            return Math.max(FEASIBLE, optimal);
        }

        Quality grade(Optimality measured) {
            if (always.holdAt(measured)) {
                if (measured.error() <= optimal) {
                    return Quality.OPTIMAL;
                }
                if (measured.error() <= acceptable && patience > 0 && whenAcceptable.holdAt(measured)) {
                    return Quality.ACCEPTABLE;
                }
            }
            return measured.relativeViolation() <= feasible() ? Quality.FEASIBLE : Quality.INFEASIBLE;
        }
    }
}
