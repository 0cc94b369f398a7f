package org.tandemopt.internal.driver;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.tandemopt.Method;
import org.tandemopt.Option;
import org.tandemopt.Options;
import org.tandemopt.Solution.Quality;
import org.tandemopt.Status;
import org.tandemopt.WarmStart;
import org.tandemopt.internal.SolveAborted;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.Rescaling;
import org.tandemopt.internal.form.StandardForm;
import org.tandemopt.internal.method.Algorithm;
import org.tandemopt.internal.method.Attempt;
import org.tandemopt.internal.method.Workspace;
import org.tandemopt.internal.method.equations.DampedNewton;
import org.tandemopt.internal.termination.FinalPoint;
import org.tandemopt.internal.termination.Judge;

/** Runs a method on the loaded problem: a first attempt, then each {@link Fallback} that applies, on one budget. */
final class Attempts {
    /** Searches from random points are for problems with at most this many variables and rows. */
    private static final int LARGEST_SMALL_PROBLEM = 1000;

    /** The steps that one search may spend on overturning a verdict of infeasibility. */
    private static final int STEPS_TO_OVERTURN = 100;

    /** A warm start that has not found a feasible point after this many steps is not helping. */
    private static final int WARM_STEPS = 25;

    private static final int UNLIMITED = Integer.MAX_VALUE;

    private final Workspace workspace;
    private final StandardForm form;
    private final Judge judge;
    private final Rescaling rescaling;
    /** Whether the form has the units that the options ask for. */
    private boolean hasUnits;

    private int fallbacksLeft;

    /** Where the last attempt that failed has ended, in the user's units. */
    private double[] lastValues = {};

    private @Nullable Method method;
    private @Nullable Algorithm algorithm;
    private @Nullable DampedNewton equations;
    private SplittableRandom random = new SplittableRandom(1);

    Attempts(Workspace workspace) {
        this.workspace = workspace;
        form = workspace.form;
        judge = workspace.judge;
        rescaling = workspace.rescaling;
    }

    Status run(@Nullable WarmStart warmStart, boolean retries) {
        Method chosen = Algorithms.suitable(workspace.options().get(Option.METHOD), form.problem());
        if (algorithm == null || method != chosen) {
            algorithm = Algorithms.create(chosen, workspace);
            method = chosen;
        }
        random = new SplittableRandom(1);
        List<Fallback> fallbacks = Algorithms.fallbacks(chosen, workspace.options(), warmStart != null);
        fallbacksLeft = fallbacks.size();
        if (chosen == Method.AUTO && DampedNewton.suits(form)) {
            equations = equations == null ? new DampedNewton(workspace) : equations;
            Status status = retry(equations, first(warmStart));
            if (!isWorthRetrying(status)) {
                return status;
            }
        }
        Status status = warmStart != null && retries
                ? retry(algorithm, first(warmStart))
                : perform(algorithm, first(warmStart));
        if (!retries) {
            return status;
        }
        status = fallBack(algorithm, fallbacks, status);
        if (status == Status.STALLED
                && judge.ranAway()
                && chosen != Method.AUTO
                && Algorithms.autoSuits(form.problem())) {
            // Only a feasible point tells unbounded from infeasible, and the other methods do not search for one.
            workspace.system().reset();
            return fallBack(Algorithms.create(Method.AUTO, workspace), Algorithms.SEARCHES, status);
        }
        return status;
    }

    /** Chooses the units in which to judge a point that no attempt led to. */
    void chooseUnitsAt(WarmStart point) {
        chooseUnits(form.problem().start(), point.values());
    }

    /** Makes the next solve choose its units. Until then, warm solves with other bounds keep those of the last. */
    void forgetUnits() {
        hasUnits = false;
    }

    /** Drops the method's arrays. */
    void forget() {
        algorithm = null;
    }

    private Attempt first(@Nullable WarmStart warmStart) {
        if (warmStart == null) {
            return cold();
        }
        if (hasUnits) {
            rescaling.keep();
        } else {
            chooseUnits(form.problem().start(), warmStart.values());
        }
        WarmStart scaled = form.units.forward(warmStart);
        return new Attempt(Attempt.Kind.WARM, scaled.values(), scaled, isRealTime() ? UNLIMITED : WARM_STEPS);
    }

    private boolean isRealTime() {
        return workspace.options().get(Option.REAL_TIME);
    }

    private Attempt cold() {
        chooseUnits(form.problem().start(), null);
        return from(form.problem().start(), Attempt.Kind.COLD, UNLIMITED);
    }

    private Status fallBack(Algorithm chosen, List<Fallback> fallbacks, Status first) {
        Status status = first;
        fallbacksLeft = fallbacks.size();
        for (Fallback fallback : fallbacks) {
            fallbacksLeft--;
            if (!isWorthRetrying(status)) {
                break;
            }

            if (!hasUnits) {
                chooseUnits(form.problem().start(), null);
            }
            Attempt attempt = plan(fallback, status);
            if (attempt != null) {
                status = fallback == Fallback.COLD ? perform(chosen, attempt) : retry(chosen, attempt);
            }
        }
        if (status == Status.STALLED && judge.ranAway() && judge.sawFeasiblePoint()) {
            return judge.unboundedAsBefore();
        }
        if (status == Status.STALLED && judge.looksInfeasible() && !judge.isCutOff()) {
            return judge.infeasibleAsBefore();
        }
        return status;
    }

    private boolean isWorthRetrying(Status status) {
        return (status == Status.STALLED || (status == Status.LOCALLY_INFEASIBLE && !isSurelyInfeasible()))
                && !judge.hasAcceptablePoint()
                && !judge.isCutOff()
                && !(judge.ranAway() && judge.sawFeasiblePoint())
                && workspace.progress.limit() == null
                && !isAsGoodAsRoundingAllows(status);
    }

    /** Linear rows have a proof, so a verdict that rests on the sizes of the variables is not final. */
    private boolean isSurelyInfeasible() {
        return (judge.hasProofOfInfeasibility() || !form.hasLinearRows())
                && GlobalInfeasibility.holds(form, judge.incumbent.values());
    }

    private boolean isAsGoodAsRoundingAllows(Status status) {
        return status == Status.STALLED
                && judge.incumbent.quality() != Quality.UNDEFINED
                && FinalPoint.of(form, judge, judge.incumbent.point(), true, new Point(form))
                        .isLimitedByRounding();
    }

    /** Returns null if the fallback does not apply. */
    private @Nullable Attempt plan(Fallback fallback, Status last) {
        double[] start = form.problem().start();
        boolean stalled = last == Status.STALLED;
        boolean lacksPoint = form.m > 0 && !judge.sawFeasiblePoint();
        boolean searchesWidely = lacksPoint && form.size <= LARGEST_SMALL_PROBLEM;
        return switch (fallback) {
            case COLD -> cold();
            case OWN_UNITS -> judge.ranAway() || !(stalled || method == Method.AUTO) ? null : inOwnUnits();
            case CAREFUL -> stalled && !judge.ranAway() ? from(start, Attempt.Kind.CAREFUL, UNLIMITED) : null;
            case SEEK_FROM_START -> lacksPoint ? search(form.units.forward(start)) : null;
            case SEEK_NEAR_START -> searchesWidely ? search(near(form.units.forward(start))) : null;
            case SEEK_NEAR_ZERO -> searchesWidely ? search(near(new double[form.n])) : null;
            case STRICT_FROM_BEST ->
                form.m > 0 && !lacksPoint ? from(judge.incumbent.values(), Attempt.Kind.STRICT, UNLIMITED) : null;
            case STRICT_FROM_START -> form.m > 0 ? from(start, Attempt.Kind.STRICT, UNLIMITED) : null;
            case AFRESH -> stalled ? afresh() : null;
        };
    }

    private Attempt inOwnUnits() {
        Options options = workspace.options();
        double[] start = form.problem().start();
        rescaling.choose(options.withScaling(Options.Scaling.GRADIENT_BASED), start, null, workspace.point);
        hasUnits = false;
        return from(start, Attempt.Kind.COLD, judge.looksInfeasible() ? STEPS_TO_OVERTURN : UNLIMITED);
    }

    private Attempt search(double[] x) {
        return new Attempt(
                Attempt.Kind.SEEKING_FEASIBILITY, x, null, judge.looksInfeasible() ? STEPS_TO_OVERTURN : UNLIMITED);
    }

    private double[] near(double[] x) {
        Arrays.setAll(x, j -> x[j] + Math.max(1, Math.abs(x[j])) * random.nextDouble(-1, 1));
        return x;
    }

    private Attempt afresh() {
        boolean diverged = judge.hasDiverged();
        double[] x = diverged ? judge.incumbent.values() : lastValues;
        chooseUnits(x, x);
        return from(x, diverged ? Attempt.Kind.AFTER_RUNAWAY : Attempt.Kind.AFTER_STALL, UNLIMITED);
    }

    private Attempt from(double[] userValues, Attempt.Kind kind, int steps) {
        return new Attempt(kind, form.units.forward(userValues), null, steps);
    }

    private void chooseUnits(double[] start, double @Nullable [] warm) {
        rescaling.choose(workspace.options(), start, warm, workspace.point);
        hasUnits = true;
    }

    /** Functions that are undefined near a start other than the problem's own only fail that attempt. */
    private Status retry(Algorithm chosen, Attempt attempt) {
        try {
            return perform(chosen, attempt);
        } catch (SolveAborted aborted) {
            if (aborted.status() != Status.EVALUATION_ERROR) {
                throw aborted;
            }
            return Status.STALLED;
        }
    }

    private Status perform(Algorithm chosen, Attempt attempt) {
        judge.beginAttempt(fallbacksLeft > 0
                && attempt.kind().isBold()
                && workspace.options().get(Option.VARIANT) != Options.Variant.PUBLISHED);
        workspace.progress.step.clear();
        Status status = chosen.run(attempt);
        if (status != Status.OPTIMAL) {
            lastValues = form.userVariables(chosen.lastPoint().v).clone();
        }
        if (isRealTime() && (status == Status.ITERATION_LIMIT || status == Status.TIME_LIMIT)) {
            judge.adopt(chosen.lastPoint(), workspace.progress.step.barrier, workspace.progress.step.penalty);
        }
        return status;
    }
}
