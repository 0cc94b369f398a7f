package org.tandemopt.internal.kkt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tandemopt.model.Expressions.exp;
import static org.tandemopt.model.Expressions.sumOfSquares;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.Statistics.Work;
import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;
import org.tandemopt.internal.method.Workspace;
import org.tandemopt.internal.method.Workspaces;
import org.tandemopt.model.Model;
import org.tandemopt.model.Variables;

class NewtonSystemTest {
    private final Model model = new Model();
    private final Variables x = model.variables("x", 4).start(1);
    private final Random random = new Random(1);

    /** With a held variable, and slacks that are held, stiff, soft and free. */
    @ParameterizedTest
    @EnumSource
    void theSolutionSatisfiesTheSystemBeforeElimination(Options.Hessian hessian) {
        model.minimize(sumOfSquares(x).plus(exp(x.get(0).times(x.get(1)))));
        model.constraints("c", 4, i -> x.get(i).times(x.get((i + 1) % 4)).atMost(3));
        Workspace workspace = startedWith(hessian);
        StandardForm form = workspace.form;
        Point point = workspace.point;
        NewtonSystem system = workspace.system();
        for (int step = 0; step < 4; step++) {
            moveAtRandom(workspace);
        }
        Vectors.copy(new double[] {0, 2, NewtonSystem.HELD, 0, NewtonSystem.HELD, 1e6, 1e-3, 0}, system.diagonal);
        system.assemble(point);
        assertThat(system.factorize(0.5, 1e-3)).isEqualTo(LinearSystem.Verdict.EXPECTED);
        double[] rhs = random.doubles(8).toArray();
        double[] rowRhs = random.doubles(4).toArray();
        double[] dv = new double[8];
        double[] dy = new double[4];

        system.solve(rhs, rowRhs, dv, dy);

        double[] top = new double[8];
        system.hessianTimes(dv, top);
        form.addJacobianTransposeTimes(point, dy, top);
        for (int j = 0; j < 8; j++) {
            if (system.diagonal[j] == NewtonSystem.HELD) {
                assertThat(dv[j]).isZero();
            } else {
                double rest = system.diagonal[j] * dv[j] + (j < 4 ? 0.5 * dv[j] : -dy[j - 4]);
                assertThat(top[j] + rest).isCloseTo(rhs[j], within(1e-9));
            }
        }
        double[] bottom = new double[4];
        form.jacobianTimes(point, dv, bottom);
        Vectors.addScaled(bottom, -1e-3, dy, bottom);
        assertThat(bottom).containsExactly(rowRhs, within(1e-9));
    }

    @Test
    void theQuasiNewtonMatrixMeetsTheSecantEquation() {
        model.minimize(sumOfSquares(4, j -> x.get(j).times(1 + 0.1 * j)));
        Workspace workspace = startedWith(Options.Hessian.LIMITED_MEMORY);
        for (int step = 0; step < 20; step++) {
            moveAtRandom(workspace);
        }
        double[] step = workspace.point.v.clone();
        double[] change = workspace.point.gradient.clone();
        moveAtRandom(workspace);
        Vectors.addScaled(step, -1, workspace.point.v, step);
        Vectors.addScaled(change, -1, workspace.point.gradient, change);

        double[] product = new double[4];
        workspace.system().hessianTimes(step, product);

        assertThat(product).containsExactly(change, within(1e-10));
    }

    @Test
    void theInertiaCorrectionStartsFromTheShiftThatLastWorked() {
        model.minimize(sumOfSquares(x).times(-1.5));
        Workspace workspace = assembled();
        NewtonSystem system = workspace.system();
        InertiaCorrection correction = new InertiaCorrection(false);

        assertThat(correction.factorize(system, 0, 1e-8)).isTrue();
        assertThat(system.shift()).isCloseTo(100, within(1e-9));
        long before = workspace.stopwatch.count(Work.FACTORIZATION);
        correction.factorize(system, 0, 1e-8);

        assertThat(system.shift()).isCloseTo(100.0 / 3, within(1e-9));
        assertThat(workspace.stopwatch.count(Work.FACTORIZATION) - before).isEqualTo(2);
    }

    @Test
    void aPredictedShiftSparesRejectedFactorisationsInALongNonconvexPhase() {
        model.minimize(sumOfSquares(x).times(-1.5));
        Workspace workspace = assembled();
        NewtonSystem system = workspace.system();
        InertiaCorrection predicting = InertiaCorrection.predicting();

        assertThat(factorisationsInSteps(workspace, predicting, 60))
                .isLessThan(factorisationsInSteps(workspace, new InertiaCorrection(true), 60) * 2 / 3);

        Arrays.fill(system.diagonal, 1e6);
        factorisationsInSteps(workspace, predicting, 4);
        assertThat(system.shift()).as("once the system is convex again").isZero();
    }

    @Test
    void aSingularConvexProgramIsFactorisedOnceInLaterStepsAndOnlySlightlyShifted() {
        model.minimize(x.get(0).minus(x.get(1)).pow(2).plus(x.get(2)));
        Workspace workspace = assembled();
        InertiaCorrection correction = InertiaCorrection.predicting();

        assertThat(factorisationsInSteps(workspace, correction, 1))
                .as("the failure, the proof, the remedy")
                .isEqualTo(3);
        assertThat(workspace.system().shift()).isPositive().isLessThan(1e-9);
        assertThat(factorisationsInSteps(workspace, correction, 3)).isEqualTo(3);
    }

    @Test
    void anIndefiniteProgramWithAPositiveDiagonalStillGetsTheSearch() {
        model.minimize(sumOfSquares(x).plus(x.get(0).times(x.get(1)).times(5)));
        Workspace workspace = assembled();

        factorisationsInSteps(workspace, InertiaCorrection.predicting(), 1);

        assertThat(workspace.system().shift()).as("the least eigenvalue is -3").isGreaterThan(3);
    }

    private Workspace assembled() {
        Workspace workspace = startedWith(Options.Hessian.EXACT);
        moveAtRandom(workspace);
        workspace.system().assemble(workspace.point);
        return workspace;
    }

    private static long factorisationsInSteps(Workspace workspace, InertiaCorrection correction, int steps) {
        long before = workspace.stopwatch.count(Work.FACTORIZATION);
        for (int step = 0; step < steps; step++) {
            assertThat(correction.factorize(workspace.system(), 0, 1e-8)).isTrue();
        }
        return workspace.stopwatch.count(Work.FACTORIZATION) - before;
    }

    private Workspace startedWith(Options.Hessian hessian) {
        Problem problem = model.toProblem();
        Options options = Options.defaults().withHessian(hessian);
        Workspace workspace = Workspaces.begun(problem, options);
        workspace.start(problem.start(), 0, workspace.point);
        return workspace;
    }

    private void moveAtRandom(Workspace workspace) {
        for (int j = 0; j < 4; j++) {
            workspace.point.v[j] = random.nextDouble();
        }
        workspace.form.differentiate(workspace.point);
        workspace.system().useHessian(workspace.point, workspace.point.y);
    }
}
