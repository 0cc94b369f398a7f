package org.tandemopt.internal.method.algencan;

import org.jspecify.annotations.Nullable;
import org.tandemopt.Iteration;
import org.tandemopt.Option;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.Status;
import org.tandemopt.WarmStart;
import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Multipliers;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;
import org.tandemopt.internal.method.Algorithm;
import org.tandemopt.internal.method.Workspace;

/** Chooses how the subproblems are solved, and tries once more with a larger penalty after a failure. */
public final class Algencan implements Algorithm {
    /** A small penalty lets the objective lure the iterates to where the rows cannot be met; this one seldom does. */
    private static final double CAUTIOUS_PENALTY = 1e5;

    private final Workspace workspace;
    private final StandardForm form;
    private final AugmentedLagrangian lagrangian;

    public Algencan(Workspace workspace) {
        this.workspace = workspace;
        form = workspace.form;
        lagrangian = new AugmentedLagrangian(form);
    }

    @Override
    public Status run(@Nullable WarmStart warmStart) {
        double[] x = warmStart == null ? form.problem().start() : warmStart.values();
        workspace.start(x, 0, workspace.point);
        Status status = attempt(warmStart == null ? OuterLoop.FIRST_PENALTY : inherit(warmStart));
        boolean failed = status == Status.STALLED || status == Status.LOCALLY_INFEASIBLE;
        if (failed && form.m > 0 && !workspace.progress.hasAcceptablePoint()) {
            workspace.restart(x, 0, workspace.point);
            workspace.progress.restartStagnation();
            workspace.progress.step.clear();
            workspace.progress.step.kind = Iteration.Kind.OUTER;
            status = attempt(CAUTIOUS_PENALTY);
        }
        return status;
    }

    /** Sets the first multipliers, and returns the first penalty. */
    private double inherit(WarmStart warmStart) {
        Multipliers.setDuals(form, warmStart.duals(), workspace.point);
        form.updateLagrangian(workspace.point);
        double last = warmStart.penalty() > 0 ? 1 / warmStart.penalty() : 0;
        return Vectors.clip(last, OuterLoop.FIRST_PENALTY, CAUTIOUS_PENALTY);
    }

    private Status attempt(double penalty) {
        lagrangian.setPenalties(penalty);
        return new OuterLoop(lagrangian, subproblemFrom(workspace.point), workspace.progress, workspace.options())
                .run();
    }

    private Subproblem subproblemFrom(Point start) {
        Problem problem = form.problem();
        Options options = workspace.options();
        boolean factorizes = options.get(Option.ALGENCAN_STEP) == Options.NewtonStep.AUTO
                && options.get(Option.HESSIAN) == Options.Hessian.EXACT
                && problem.hasHessian()
                && !problem.hasJacobianProducts();
        if (problem.isVariationalInequality()) {
            SemismoothSystem system = new SemismoothSystem(lagrangian);
            SemismoothStep step = factorizes
                    ? new LeastSquaresStep(system, workspace)
                    : new KrylovStep(system, Curvature.of(form, options), workspace.progress);
            return new SemismoothNewton(system, step, start);
        }
        FaceNewton newton = factorizes
                ? new FactorizedNewton(lagrangian, workspace.system())
                : new TruncatedNewton(lagrangian, Curvature.of(form, options), workspace.progress);
        return new Gencan(lagrangian, newton, start);
    }
}
