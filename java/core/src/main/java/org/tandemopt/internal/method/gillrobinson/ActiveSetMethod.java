package org.tandemopt.internal.method.gillrobinson;

import org.jspecify.annotations.Nullable;
import org.tandemopt.Iteration;
import org.tandemopt.Option;
import org.tandemopt.Status;
import org.tandemopt.WarmStart;
import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Multipliers;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;
import org.tandemopt.internal.method.Algorithm;
import org.tandemopt.internal.method.Progress;
import org.tandemopt.internal.method.Workspace;

/**
 * How the three methods start and end. One that is stuck starts afresh from where it is. It must be stuck twice at a
 * stationary point of the violation to call a problem infeasible, since the first may be a saddle.
 */
abstract class ActiveSetMethod implements Algorithm {
    /** What an attempt follows. */
    enum Start {
        COLD,
        WARM,
        AFTER_STALL,
        /** The objective ran away where the rows do not hold. */
        AFTER_RUNAWAY
    }

    private static final int MOST_RESTARTS = 4;
    private static final double LARGEST_FIRST_MULTIPLIER = 1e3;

    /** How stationary the violation must be for a method to stop at once, and where it is stuck anyway. */
    private static final double STRICTLY_STATIONARY = 1e-6;

    private static final double NEARLY_STATIONARY = 1e-4;

    /** The violation is judged only once the penalty is this strict. */
    private static final double STRICT_PENALTY = 1e-8;

    final Workspace workspace;
    final StandardForm form;
    final Progress progress;
    final Iterates iterates;
    final Merit merit;
    final StepSolver steps;

    ActiveSetMethod(Workspace workspace) {
        this.workspace = workspace;
        form = workspace.form;
        progress = workspace.progress;
        iterates = new Iterates(form, workspace.point);
        merit = new Merit(form);
        steps = new StepSolver(workspace);
    }

    /** Iterates from the current point, whose y is also λ. Returns the last verdict, or null if stuck. */
    abstract @Nullable Status attempt(Start start);

    /** Whether to estimate the first multipliers, and to restart. */
    boolean isSafeguarded() {
        return true;
    }

    @Override
    public final Status run(@Nullable WarmStart warmStart) {
        placeFirstPoint(warmStart);
        Start start = warmStart == null ? Start.COLD : Start.WARM;
        boolean lookedInfeasible = false;
        for (int restarts = 0; ; restarts++) {
            Status status = attemptFromHere(start);
            if (status != null && status != Status.STALLED) {
                return status;
            }
            boolean looksInfeasible = violationIsStationary(NEARLY_STATIONARY);
            if (looksInfeasible && lookedInfeasible) {
                return progress.infeasibleAt(iterates.current);
            }
            if (restarts == MOST_RESTARTS || !isSafeguarded()) {
                return Status.STALLED;
            }
            lookedInfeasible |= looksInfeasible;
            start = status == null ? Start.AFTER_STALL : Start.AFTER_RUNAWAY;
            if (start == Start.AFTER_RUNAWAY || iterates.hasFadedRow()) {
                rescaleAtBestPoint();
            } else if (looksInfeasible) {
                iterates.nudge();
            }
            restartMultipliers();
        }
    }

    /** Whether a stricter penalty than this one would be of no use. */
    final boolean looksInfeasible(double penalty) {
        return penalty <= STRICT_PENALTY && violationIsStationary(STRICTLY_STATIONARY);
    }

    /** Logs the step that led to the current point, judging it with its present y. */
    final void record(double penalty) {
        form.updateLagrangian(iterates.current);
        progress.step.penalty = penalty;
        progress.step.shift = steps.model.shift;
        progress.record(iterates.current);
    }

    private void placeFirstPoint(@Nullable WarmStart warmStart) {
        Point point = workspace.point;
        iterates.beginAt(point);
        merit.nu = workspace.options().get(Option.MERIT_NU);
        workspace.start(warmStart == null ? form.problem().start() : warmStart.values(), 0, point);
        if (warmStart != null) {
            Multipliers.setDuals(form, warmStart.duals(), point);
        } else if (isSafeguarded()) {
            steps.estimateMultipliers(point, LARGEST_FIRST_MULTIPLIER);
        }
        form.updateLagrangian(point);
        progress.record(point);
    }

    private @Nullable Status attemptFromHere(Start start) {
        Vectors.copy(iterates.current.y, merit.estimate);
        steps.begin(iterates.current);
        progress.step.kind = Iteration.Kind.OUTER;
        Status status = attempt(start);
        if (status != null && status != Status.STALLED) {
            return status;
        }
        Status limit = progress.hasAcceptablePoint() ? Status.OPTIMAL : progress.limit();
        return limit == null ? status : limit;
    }

    /** The best point is held in the old scaling, so it is forgotten here and assessed again next. */
    private void rescaleAtBestPoint() {
        Point point = iterates.current;
        progress.copyBestTo(point);
        workspace.start(form.userVariables(point.v).clone(), 0, point);
        progress.forgetBestPoint();
    }

    private void restartMultipliers() {
        steps.estimateMultipliers(iterates.current, LARGEST_FIRST_MULTIPLIER);
        form.updateLagrangian(iterates.current);
        progress.assess(iterates.current);
        progress.restartStagnation();
    }

    private boolean violationIsStationary(double tolerance) {
        return !progress.isFeasible() && iterates.violationSlope() <= tolerance;
    }
}
