package org.tandemopt.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.tandemopt.model.Expressions.sum;
import static org.tandemopt.model.Expressions.sumOfSquares;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tandemopt.Method;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.Solution;
import org.tandemopt.Statistics.Work;
import org.tandemopt.Status;
import org.tandemopt.WarmStart;
import org.tandemopt.model.Constraint;
import org.tandemopt.model.Model;
import org.tandemopt.model.Parameter;
import org.tandemopt.model.Parameters;
import org.tandemopt.model.Variable;
import org.tandemopt.model.VariableGrid;
import org.tandemopt.model.Variables;
import org.tandemopt.model.gallery.Gallery;

class ResolveTest {
    private final Model model = new Model();
    private final Variables x = model.variables("x", 6).bounds(0, 2).start(1);
    private final Parameters target = model.parameters("target", 3, -1, 1.5, 0.5, 1, 2.5);
    private final Parameter radius = model.parameter("radius", 2.5);
    private final Constraint ball = model.constraint("ball", sumOfSquares(x).atMost(radius.squared()));
    private final Constraint total = model.constraint("total", sum(x).equalTo(5));

    ResolveTest() {
        model.minimize(sum(
                6,
                k -> x.get(k)
                        .minus(target.get(k))
                        .squared()
                        .plus(x.get(k).pow(4).times(0.1))));
    }

    @ParameterizedTest
    @EnumSource
    void everyKindOfChangeGivesTheAnswerOfANewSolverWithNoNewAnalysis(Method method) {
        Options options = Options.defaults().withMethod(method);
        List<Consumer<Solver>> changes = List.of(
                solver -> solver.set(radius, 2.3),
                solver -> solver.set(target, 1, 2, 3, 1, 2, 0),
                solver -> solver.setBounds(x.get(2), 0.25, 0.25),
                solver -> solver.setBounds(x.get(2), -1, Double.POSITIVE_INFINITY),
                solver -> solver.setBounds(total, 1, 4),
                solver -> solver.setBounds(ball, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY),
                solver -> solver.setStart(x, 2, 2, 2, 0, 0, 0),
                solver -> solver.update(
                        solver.problem().toBuilder().rowBounds(1, 7, 7).build()));
        try (Solver solver = Solver.of(model, options)) {
            solver.solve();
            for (Consumer<Solver> change : changes) {
                change.accept(solver);
                Solution warm = solver.resolve();

                assertThat(warm.status()).isEqualTo(Status.OPTIMAL);
                assertThat(warm.values())
                        .containsExactly(Tandem.solve(solver.problem()).values(), within(1e-5));
                assertThat(warm.statistics().count(Work.ANALYSIS)).isZero();
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aColdSolveDoesNotDependOnEarlierOnes(Method method) {
        try (Solver solver = Solver.of(model, Options.defaults().withMethod(method))) {
            Solution first = solver.solve();
            solver.set(radius, 0.1).resolve();
            solver.set(radius, 9).resolve();
            Solution again = solver.set(radius, 2.5).solve();

            assertThat(again.values()).isEqualTo(first.values());
            assertThat(again.iterations()).isEqualTo(first.iterations());
            assertThat(again.statistics().count(Work.ANALYSIS)).isZero();
        }
    }

    @ParameterizedTest
    @EnumSource
    void aWarmStartSurvivesAFileAndSavesIterations(Method method, @TempDir Path folder) {
        Options options = Options.defaults().withMethod(method);
        WarmStart start = Tandem.solve(model).warmStart();
        start.save(folder.resolve("start"));
        try (Solver solver = Solver.of(model, options).set(radius, 2.501)) {
            Solution fromFile = solver.solve(WarmStart.load(folder.resolve("start")));
            Solution cold = solver.solve();

            assertThat(fromFile.status()).isEqualTo(Status.OPTIMAL);
            assertThat(fromFile.values())
                    .isEqualTo(solver.solve(start).values())
                    .containsExactly(cold.values(), within(1e-5));
            assertThat(fromFile.iterations()).isLessThan(cold.iterations());
        }
    }

    @Test
    void aSparseAnalysisOutlastsChangesOfTheActiveSet() {
        Problem pendulum = Gallery.optimalControl(600).toProblem();
        try (Solver solver = Solver.of(pendulum)) {
            solver.solve();
            for (double angle : new double[] {2.1, 1.5, 0.2, -1}) {
                Solution solution =
                        solver.setBounds(pendulum.variable(0), angle, angle).resolve();

                assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
                assertThat(solution.statistics().count(Work.ANALYSIS)).isZero();
            }
        }
    }

    @Test
    void recoversAfterAnInfeasibleSolve() {
        try (Solver solver = Solver.of(model)) {
            Solution first = solver.solve();

            assertThat(solver.set(radius, 1).resolve().status()).isEqualTo(Status.LOCALLY_INFEASIBLE);
            assertThat(solver.set(radius, 2.5).resolve().objective()).isCloseTo(first.objective(), within(1e-7));
        }
    }

    @Test
    void aStartThatIsSetCountsEvenIfItIsTheOldOne() {
        Model wells = new Model();
        Variable position = wells.variable("position").start(2);
        wells.minimize(position.squared().minus(1).squared());
        try (Solver solver = Solver.of(wells)) {
            solver.solve(WarmStart.of(new double[] {-2}, new double[0], new double[1]));

            assertThat(solver.resolve().value(position)).isCloseTo(-1, within(1e-6));
            assertThat(solver.setStart(position, 2).resolve().value(position)).isCloseTo(1, within(1e-6));
        }
    }

    @Test
    void methodsAndOptionsMayChangeBetweenSolves() {
        try (Solver solver = Solver.of(model)) {
            double optimum = solver.solve().objective();
            for (Method method : Method.values()) {
                for (Options.Hessian hessian : Options.Hessian.values()) {
                    solver.setOptions(Options.defaults().withMethod(method).withHessian(hessian));

                    assertThat(solver.solve().objective())
                            .as("%s %s", method, hessian)
                            .isCloseTo(optimum, within(1e-5));
                }
            }
        }
    }

    @Test
    void aSolutionKeepsTheProblemOfItsTime() {
        try (Solver solver = Solver.of(model)) {
            Solution first = solver.solve();
            double[] values = first.values();
            solver.set(radius, 2.2).resolve();

            assertThat(first.values()).isEqualTo(values);
            assertThat(radius.valueAt(first)).isEqualTo(2.5);
        }
    }

    @Test
    void aRefusedChangeChangesNothing() {
        try (Solver solver = Solver.of(model)) {
            Solution first = solver.solve();

            assertThatIllegalArgumentException().isThrownBy(() -> solver.set(target, 9, 9, 9, 9, 9, Double.NaN));
            assertThatIllegalArgumentException().isThrownBy(() -> solver.set(target, 9));
            assertThatIllegalArgumentException().isThrownBy(() -> solver.setBounds(total, 0, Double.NaN));
            assertThatIllegalArgumentException().isThrownBy(() -> solver.set(new Model().parameter("other", 1), 2));
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> solver.update(CallbackProblems.hs71().build()));
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> solver.solve(WarmStart.of(new double[6], new double[1], new double[6])));
            assertThat(solver.solve().values()).isEqualTo(first.values());
        }
    }

    @Test
    void aLaterSnapshotUpdatesTheSolverWhileTheFormulasAreTheSame() {
        try (Solver solver = Solver.of(model)) {
            x.get(0).fix(0.25);
            assertThat(solver.update(model.toProblem()).solve().value(x.get(0))).isEqualTo(0.25);

            model.minimize(sum(x));
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> solver.update(model.toProblem()))
                    .withMessageContaining("only parameters, bounds and starts may change");
        }
    }

    @Test
    void aGridIsStartedAndReadByItsTwoIndices() {
        VariableGrid grid = model.variableGrid("grid", 2, 3);
        double[][] start = {{1, 2, 3}, {4, 5, 6}};
        assertThat(Scenario.of(0)
                        .withStart(grid, start)
                        .applyTo(model.toProblem())
                        .start())
                .endsWith(1, 2, 3, 4, 5, 6);
        try (Solver solver = Solver.of(model, Options.defaults().withMaxIterations(0))) {
            solver.setStart(grid, start);
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> solver.setStart(grid, new double[3][2]))
                    .withMessageContaining("takes 2 rows of values, not 3");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> solver.setStart(grid, new double[][] {{0, 0, 0}, {0}}))
                    .withMessageContaining("takes 3 values, not 1");

            assertThat(solver.solve().values(grid)).isDeepEqualTo(start);
        }
    }

    @Test
    void eachRowOfAGridIsReadAlone() {
        VariableGrid grid = model.variableGrid("grid", 1000, 20).start((i, j) -> i);
        Solution solution = Tandem.solve(model, Options.defaults().withMaxIterations(0));

        for (int i = 0; i < grid.rows(); i++) {
            assertThat(solution.values(grid.row(i))).hasSize(20).containsOnly(i);
        }
    }
}
