package org.tandemopt.internal.method.primaldual;

import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.tandemopt.Status;
import org.tandemopt.WarmStart;
import org.tandemopt.internal.kkt.InertiaCorrection;
import org.tandemopt.internal.method.Algorithm;
import org.tandemopt.internal.method.Progress;
import org.tandemopt.internal.method.Workspace;

/**
 * The default method: a bold attempt, and more careful ones if that fails. Solving from a feasible point with a strict
 * penalty is the answer to a penalty function that is unbounded below. All attempts share one count of iterations.
 */
public final class AutoMethod implements Algorithm {
    /** After a search for a feasible point from the start, a small problem gets one from near it and one from near 0. */
    private static final int RANDOM_SEARCHES = 2;

    private static final int LARGEST_SMALL_PROBLEM = 1000;

    /** The steps that one search may spend on overturning a verdict of infeasibility. */
    private static final int STEPS_TO_OVERTURN = 100;

    private final State state;
    private final Progress progress;
    private final AutoPolicy policy;
    private final PrimalDualLoop loop;

    public AutoMethod(Workspace workspace) {
        state = new State(workspace);
        progress = workspace.progress;
        NewtonStep newton = new NewtonStep(state, new InertiaCorrection(true));
        CorrectingSearch search = new CorrectingSearch(state, newton);
        policy = new AutoPolicy(state, newton, search);
        loop = new PrimalDualLoop(state, newton, policy, search);
    }

    @Override
    public Status run(@Nullable WarmStart warmStart) {
        policy.start(warmStart);
        Status status = loop.run();
        if (!isWorthRetrying(status) || (status == Status.LOCALLY_INFEASIBLE && Linearity.holds(state))) {
            return status;
        }
        double[] start = warmStart == null ? state.form.problem().start() : warmStart.values();
        if (status == Status.STALLED) {
            status = attempt(warmStart == null ? Attempt.CAREFUL : Attempt.BOLD, start, Integer.MAX_VALUE);
        }
        if (state.form.m == 0 || !isWorthRetrying(status)) {
            return status;
        }
        if (!progress.sawFeasiblePoint()) {
            status = seekFeasibility(start, status);
        }
        if (!progress.sawFeasiblePoint()) {
            return status;
        }
        progress.copyBestTo(state.point());
        return attempt(Attempt.STRICT, state.form.userVariables(state.point().v).clone(), Integer.MAX_VALUE);
    }

    /** Decides between unbounded and infeasible, for another method that ran away before it saw a feasible point. */
    public Status judgeRunaway() {
        state.workspace.system().reset();
        Status status = seekFeasibility(state.form.problem().start(), Status.STALLED);
        return progress.sawFeasiblePoint() ? progress.unboundedAsBefore() : status;
    }

    private boolean isWorthRetrying(Status status) {
        return (status == Status.STALLED || status == Status.LOCALLY_INFEASIBLE)
                && !progress.hasAcceptablePoint()
                && progress.limit() == null;
    }

    /** A stationary point of the violation may be a mere trap, but the verdict stands unless a feasible point is found. */
    private Status seekFeasibility(double[] start, Status first) {
        Status status = first;
        boolean hasVerdict = first == Status.LOCALLY_INFEASIBLE;
        double[] x = start.clone();
        SplittableRandom random = new SplittableRandom(1);
        int searches = 1 + (state.form.size <= LARGEST_SMALL_PROBLEM ? RANDOM_SEARCHES : 0);
        for (int search = 0; search < searches && isWorthRetrying(status); search++) {
            status = attempt(Attempt.SEEKING_FEASIBILITY, x, hasVerdict ? STEPS_TO_OVERTURN : Integer.MAX_VALUE);
            hasVerdict |= status == Status.LOCALLY_INFEASIBLE;
            if (progress.sawFeasiblePoint()) {
                return status;
            }
            for (int j = 0; j < x.length; j++) {
                double centre = search == 0 ? start[j] : 0;
                x[j] = centre + Math.max(1, Math.abs(centre)) * random.nextDouble(-1, 1);
            }
        }
        return hasVerdict && status != Status.CANCELLED ? progress.infeasibleAsBefore() : status;
    }

    private Status attempt(Attempt attempt, double[] x, int steps) {
        return policy.startAgain(attempt, x, steps) ? loop.run() : Status.STALLED;
    }
}
