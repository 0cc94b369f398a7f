package org.tandemopt.solver;

import org.jspecify.annotations.Nullable;
import org.tandemopt.Iteration;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.Solution;
import org.tandemopt.Status;
import org.tandemopt.WarmStart;
import org.tandemopt.internal.SolveAborted;
import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.ComplementarityPenalty;
import org.tandemopt.internal.form.StandardForm;

/**
 * Solves a problem with complementarity rows, by any method. A rising penalty on the products finds the right {@link
 * Branch}, which is then solved itself. Every result is that of a branch, so the ordinary test of feasibility is also
 * the test of complementarity.
 */
final class ComplementarityEngine implements AutoCloseable {
    private static final double FIRST_PENALTY = 1;
    private static final double PENALTY_GROWTH = 10;
    private static final double LARGEST_PENALTY = 1e10;

    /** How far a pair may stray from complementarity, relative to the start and the penalty, before that is raised. */
    private static final double RUNAWAY = 1e4;

    /** A neighbouring branch must gain this share of the objective, so that rounding cannot cause a cycle. */
    private static final double LEAST_GAIN = 1e-9;

    final Engine penaltyEngine;

    private final Engine branchEngine;
    private final StandardForm form;
    private final ComplementarityPenalty penalty;

    ComplementarityEngine(Engine branchEngine, Options options) {
        this.branchEngine = branchEngine;
        form = branchEngine.workspace.form;
        penalty = new ComplementarityPenalty(form);
        penaltyEngine = new Engine(penalty.shape(), options);
    }

    Solution solve(
            Problem problem, Options options, @Nullable WarmStart warmStart, Iteration.@Nullable Listener listener) {
        Stages stages = new Stages(options, listener);
        WarmStart start = warmStart;
        for (double weight = FIRST_PENALTY; ; weight *= PENALTY_GROWTH) {
            Solution relaxed = solvePenalized(stages, problem, weight, start);
            WarmStart reached = penalty.project(relaxed.warmStart());
            boolean complementary = penalty.overlap(relaxed.values()) <= Branch.NEARLY_ZERO;
            boolean last = weight >= LARGEST_PENALTY || !mayImprove(relaxed.status());
            if (complementary || last) {
                SolverResult result = solveBranches(stages, problem, reached);
                if (last || !isFailure(result.status())) {
                    return report(stages, problem, result, isConclusive(relaxed, complementary));
                }
            }
            start = relaxed.isOptimal() ? reached : start;
        }
    }

    private Solution solvePenalized(Stages stages, Problem problem, double weight, @Nullable WarmStart start) {
        form.load(problem);
        Problem penalized = penalty.problem(weight, start == null ? problem.start() : start.values());
        double farApart = RUNAWAY * weight * Math.max(1, Vectors.norm(penalized.start()));
        return stages.solve(penaltyEngine, penalized, start == null ? null : penalty.lift(start), () -> {
            if (penalty.lastOverlap() > farApart) {
                throw new SolveAborted(Status.STALLED, "The penalty is too small to keep the pairs complementary");
            }
        });
    }

    /** Whether a larger penalty can change what the penalty problem has led to. */
    private static boolean mayImprove(Status status) {
        return status == Status.OPTIMAL || status == Status.UNBOUNDED || status == Status.STALLED;
    }

    private static boolean isFailure(Status status) {
        return status == Status.LOCALLY_INFEASIBLE || status == Status.STALLED || status == Status.EVALUATION_ERROR;
    }

    /** One infeasible branch says little, unless the penalty problem has found no complementary point either. */
    private static boolean isConclusive(Solution relaxed, boolean complementary) {
        return relaxed.status() == Status.LOCALLY_INFEASIBLE || (relaxed.isOptimal() && !complementary);
    }

    /** Solves the branch nearest a point, then its neighbours for as long as they are better. */
    private SolverResult solveBranches(Stages stages, Problem problem, WarmStart start) {
        double[] rowValues = new double[form.m];
        form.evaluator().constraints(start.values(), rowValues);
        Branch branch = Branch.nearest(problem, start.values(), rowValues);
        SolverResult best = stages.solve(branchEngine, branch.toProblem(), start);
        while (best.isOptimal() && (branch = branch.promisingNeighbour(best)) != null) {
            SolverResult next = stages.solve(branchEngine, branch.toProblem(), best.warmStart());
            if ((next.isOptimal() || isFailure(next.status())) && !isBetter(next, best)) {
                break;
            }
            best = next;
        }
        return best;
    }

    private static boolean isBetter(Solution next, Solution best) {
        double gain = (best.problem().maximizes() ? -1 : 1) * (best.objective() - next.objective());
        return next.quality().compareTo(Solution.Quality.FEASIBLE) <= 0
                && gain > LEAST_GAIN * Math.max(1, Math.abs(best.objective()));
    }

    private static Solution report(Stages stages, Problem problem, SolverResult result, boolean conclusive) {
        boolean overstated = result.status() == Status.LOCALLY_INFEASIBLE && !conclusive;
        return new SolverResult(
                problem,
                overstated ? Status.STALLED : result.status(),
                overstated ? Outcomes.describe(Status.STALLED, result.point()) : result.message(),
                result.point(),
                stages.history(),
                stages.statistics());
    }

    @Override
    public void close() {
        penaltyEngine.close();
    }
}
