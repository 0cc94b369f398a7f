package org.tandemopt.internal.method.primaldual;

import org.jspecify.annotations.Nullable;
import org.tandemopt.Status;
import org.tandemopt.WarmStart;
import org.tandemopt.internal.kkt.InertiaCorrection;
import org.tandemopt.internal.method.Algorithm;
import org.tandemopt.internal.method.Progress;
import org.tandemopt.internal.method.Workspace;

/**
 * The default method. If its first attempt stalls, it seeks a feasible point with the objective ignored, and solves
 * again from there with a strict penalty. That is the answer to a penalty function that is unbounded below.
 */
public final class AutoMethod implements Algorithm {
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
        if (!deservesAnotherAttempt(status)) {
            return status;
        }
        double[] x = warmStart == null ? state.form.problem().start() : warmStart.values();
        if (policy.startSeekingFeasibility(x)) {
            status = loop.run();
            if (!progress.isFeasible() || progress.limit() != null) {
                return status;
            }
        }
        policy.startFromFeasiblePoint();
        return loop.run();
    }

    private boolean deservesAnotherAttempt(Status status) {
        return status == Status.STALLED
                && state.form.m > 0
                && !progress.hasAcceptablePoint()
                && progress.limit() == null;
    }
}
