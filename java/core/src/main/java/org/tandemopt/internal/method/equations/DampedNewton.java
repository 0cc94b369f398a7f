package org.tandemopt.internal.method.equations;

import java.util.Arrays;
import org.tandemopt.Iteration;
import org.tandemopt.Status;
import org.tandemopt.WarmStart;
import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Multipliers;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;
import org.tandemopt.internal.kkt.NewtonSystem;
import org.tandemopt.internal.method.Algorithm;
import org.tandemopt.internal.method.Attempt;
import org.tandemopt.internal.method.Progress;
import org.tandemopt.internal.method.StepRecord;
import org.tandemopt.internal.method.Workspace;

/**
 * Solves a square system by damped Newton steps, which no barrier or penalty holds back. Where the Newton direction is
 * no use it takes Levenberg-Marquardt steps. An isolated root is optimal whatever the objective is.
 */
public final class DampedNewton implements Algorithm {
    /** θ and δ of a Newton step. Their product is far below the square of any singular value that matters. */
    private static final double NEWTON_SHIFT = 1e-11;

    private static final double SHORTEST_NEWTON_STEP = 1e-2;
    private static final double SHORTEST_DAMPED_STEP = 0.2;
    private static final int MOST_DAMPINGS = 12;

    /** The natural test may let the sum of the squared residuals grow by this factor. */
    private static final double MOST_GROWTH = 1e8;

    /** A variable that would cross its bound keeps this share of its distance, or less if it would only just cross. */
    private static final double MARGIN = 0.01;

    private static final int MOST_SOLVES_ON_OLD_FACTORS = 8;

    /** The interior method takes over after this many steps, or this many that get nowhere. */
    private static final int MOST_STEPS = 50;

    private static final int MOST_IDLE_STEPS = 8;
    private static final int MOST_FEASIBLE_STEPS = 4;

    /** Within this relative violation, Newton steps are taken whole. */
    private static final double AT_THE_ROOT = 1e-10;

    private final Workspace workspace;
    private final StandardForm form;
    private final Progress progress;
    private final double[] zeros;
    private final double[] rowRhs;
    private final double[] step;
    private final double[] correction;
    private final double[] dy;
    private Point current;
    private Point trial;
    private double damping;

    public DampedNewton(Workspace workspace) {
        this.workspace = workspace;
        form = workspace.form;
        progress = workspace.progress;
        current = workspace.point;
        trial = new Point(form);
        zeros = new double[form.size];
        step = new double[form.size];
        correction = new double[form.size];
        rowRhs = new double[form.m];
        dy = new double[form.m];
    }

    /** Whether there are as many equalities that act as variables that can move. */
    public static boolean suits(StandardForm form) {
        int excess = 0;
        for (int j = 0; j < form.n; j++) {
            excess += form.isFixed(j) ? 0 : 1;
        }
        if (excess > form.m) {
            return false;
        }
        boolean[] acts = form.actingRows();
        for (int i = 0; i < form.m; i++) {
            excess -= acts[i] && form.isFixed(form.n + i) ? 1 : 0;
        }
        return excess == 0;
    }

    @Override
    public Point lastPoint() {
        return current;
    }

    @Override
    public Status run(Attempt attempt) {
        workspace.start(attempt.x(), 0, current);
        WarmStart warm = attempt.warm();
        if (warm != null) {
            Multipliers.setDuals(form, warm.duals(), current);
            form.updateLagrangian(current);
        }
        progress.record(current);
        damping = 0;
        int feasibleSteps = 0;
        for (int steps = 0; ; steps++) {
            Status verdict = progress.verdict(current);
            if (verdict != null) {
                return verdict;
            }
            progress.reviseUnits(current);
            // A root that is not optimal is not isolated: the rows are dependent, or an inequality is violated.
            feasibleSteps += progress.relativeViolation() <= progress.tolerance() ? 1 : 0;
            if (steps == MOST_STEPS
                    || feasibleSteps > MOST_FEASIBLE_STEPS
                    || progress.idleSteps() > MOST_IDLE_STEPS
                    || !takeStep()) {
                return Status.STALLED;
            }
            progress.record(current);
        }
    }

    private boolean takeStep() {
        StepRecord record = progress.step;
        record.kind = Iteration.Kind.OUTER;
        record.trials = 0;
        NewtonSystem system = workspace.system();
        for (int j = 0; j < form.size; j++) {
            system.diagonal[j] = form.isFixed(j) ? NewtonSystem.HELD : 0;
        }
        for (int j = 0; j < form.n; j++) {
            system.shiftWeights[j] = 1 / Math.max(1, current.v[j] * current.v[j]);
        }
        system.useNoHessian();
        system.assemble(current);
        double length = search(system, NEWTON_SHIFT, SHORTEST_NEWTON_STEP, true);
        if (length == 0) {
            double norm = Math.sqrt(squaredResidual(current));
            damping = damping == 0 ? 1e-3 * Math.sqrt(norm) : damping / 10;
            for (int tries = 0;
                    tries < MOST_DAMPINGS && (length = search(system, damping, SHORTEST_DAMPED_STEP, false)) == 0;
                    tries++) {
                damping *= 5;
            }
        }
        if (length == 0) {
            return false;
        }
        record.shift = system.shift() > NEWTON_SHIFT ? system.shift() : 0;
        record.stepNorm = Vectors.infinityNorm(step, form.n);
        record.primalStepLength = length;
        acceptTrial();
        if (length == 1 && record.shift == 0) {
            takeChordSteps(system);
        }
        balanceObjective(system);
        return true;
    }

    /** Returns the length at which the trial is acceptable and differentiated, or zero. */
    private double search(NewtonSystem system, double shift, double shortest, boolean natural) {
        system.factorize(shift, shift);
        solveFor(system, current, step, true);

        double squares = squaredResidual(current);

        // The rounding of some rows then hides the progress of others, and the judge keeps the best point.
        boolean atRoot = natural && squares > 0 && progress.relativeViolation() <= AT_THE_ROOT;
        if (atRoot && tryStep(step, 1) && form.differentiate(trial)) {
            return 1;
        }
        if (squares == 0) {
            return tryStep(step, 0) && form.differentiate(trial) ? 1 : 0;
        }
        for (double length = 1; length >= shortest; length /= 2) {
            if (tryStep(step, length)) {
                double after = squaredResidual(trial);
                boolean falls = after <= (1 - 1e-2 * length * (natural ? 1 : 1e-2)) * squares;
                // Deuflhard's natural test: the correction at the trial is shorter than the step that led there.
                if (!falls && natural && after <= MOST_GROWTH * squares) {
                    solveFor(system, trial, correction, false);
                    falls = relativeNorm(correction) <= (1 - length / 4) * relativeNorm(step);
                }
                if (falls && form.differentiate(trial)) {
                    return length;
                }
            }
        }
        return 0;
    }

    /** Repeats the step on the same factors for as long as that gains a digit. */
    private void takeChordSteps(NewtonSystem system) {
        for (int count = 0; count < MOST_SOLVES_ON_OLD_FACTORS; count++) {
            solveFor(system, current, correction, false);
            if (!tryStep(correction, 1)
                    || !(squaredResidual(trial) < 1e-2 * squaredResidual(current))
                    || !form.differentiate(trial)) {
                return;
            }
            acceptTrial();
        }
    }

    /** Solves {@code J'y = -g} by refinement on the last factors. */
    private void balanceObjective(NewtonSystem system) {
        form.updateLagrangian(current);
        Arrays.fill(rowRhs, 0);
        double last = Double.POSITIVE_INFINITY;
        for (int count = 0; count < MOST_SOLVES_ON_OLD_FACTORS; count++) {
            double largest = 0;
            for (int j = 0; j < form.size; j++) {
                correction[j] = form.isFixed(j) ? 0 : -current.lagrangianGradient[j];
                largest = Math.max(largest, Math.abs(correction[j]));
            }
            if (!(largest < last / 10) || largest == 0) {
                return;
            }
            last = largest;
            system.solveRoughly(correction, rowRhs, step, dy);
            for (int i = 0; i < form.m; i++) {
                current.y[i] = form.isFixed(form.n + i) && Double.isFinite(dy[i]) ? current.y[i] + dy[i] : 0;
            }
            form.updateLagrangian(current);
        }
    }

    private void solveFor(NewtonSystem system, Point point, double[] out, boolean refined) {
        for (int i = 0; i < form.m; i++) {
            rowRhs[i] = form.isFixed(form.n + i) ? -point.c[i] : 0;
        }
        if (refined) {
            system.solve(zeros, rowRhs, out, dy);
        } else {
            system.solveRoughly(zeros, rowRhs, out, dy);
        }
    }

    /** Each variable stops short of its own bounds, so that one near a bound does not hold back the rest. */
    private boolean tryStep(double[] direction, double length) {
        progress.step.trials++;

        for (int j = 0; j < form.n; j++) {
            double from = current.v[j];
            double to = from + length * direction[j];
            double bound = to < from ? form.lower[j] : form.upper[j];
            double overshoot = (to - bound) / (bound - from);
            trial.v[j] = overshoot >= 0 || from == bound
                    ? bound + (from == bound ? 0 : Math.min(MARGIN, overshoot) * (from - bound))
                    : to;
        }
        if (!Double.isFinite(Vectors.infinityNorm(trial.v, form.n)) || !form.evaluate(trial)) {

            return false;
        }
        for (int j = form.n; j < form.size; j++) {
            trial.v[j] = Vectors.clip(trial.rows[j - form.n], form.lower[j], form.upper[j]);
        }
        form.updateResidual(trial);
        return true;
    }

    private void acceptTrial() {
        Point accepted = trial;
        Vectors.copy(current.y, accepted.y);
        accepted.rho = 1;
        trial = current;
        current = accepted;
    }

    private double squaredResidual(Point point) {
        double sum = 0;
        for (int i = 0; i < form.m; i++) {
            sum += form.isFixed(form.n + i) ? point.c[i] * point.c[i] : 0;
        }
        return sum;
    }

    /** Near a bound, as under a logarithm, a change counts by the distance to it. */
    private double relativeNorm(double[] direction) {
        double sum = 0;
        for (int j = 0; j < form.n; j++) {
            double distance = Math.max(room(current, j), room(trial, j));
            double change = direction[j] / Math.min(Math.max(1, Math.abs(current.v[j])), distance);
            sum += distance > 0 ? change * change : 0;
        }
        return Math.sqrt(sum);
    }

    private double room(Point point, int j) {
        return Math.min(point.v[j] - form.lower[j], form.upper[j] - point.v[j]);
    }
}
