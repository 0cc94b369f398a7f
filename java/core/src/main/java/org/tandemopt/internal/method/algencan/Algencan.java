package org.tandemopt.internal.method.algencan;

import java.util.Arrays;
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

/** Chooses how the subproblems are solved, and where the first one starts. */
public final class Algencan implements Algorithm {
    /** A warm start takes over an earlier penalty only up to this size, since it can never be lowered safely. */
    private static final double LARGEST_INHERITED_PENALTY = 1e4;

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
        Point start = workspace.point;
        workspace.start(warmStart == null ? form.problem().start() : warmStart.values(), 0, start);
        double penalty = OuterLoop.FIRST_PENALTY;
        if (warmStart != null) {
            Multipliers.setDuals(form, warmStart.duals(), start);
            form.updateLagrangian(start);
            if (warmStart.penalty() > 0) {
                penalty = Vectors.clip(1 / warmStart.penalty(), penalty, LARGEST_INHERITED_PENALTY);
            }
        }
        lagrangian.setPenalties(penalty);
        try (Subproblem subproblem = subproblemFrom(start)) {
            return new OuterLoop(lagrangian, subproblem, workspace.progress, workspace.options()).run();
        }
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
