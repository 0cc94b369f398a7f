package org.tandemopt.internal.method.algencan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;
import static org.tandemopt.model.Expressions.log;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tandemopt.Method;
import org.tandemopt.Option;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.ProblemBuilder;
import org.tandemopt.Solution;
import org.tandemopt.Sparsity;
import org.tandemopt.Statistics.Work;
import org.tandemopt.Status;
import org.tandemopt.internal.Vectors;
import org.tandemopt.model.Model;
import org.tandemopt.model.Parameter;
import org.tandemopt.model.Variable;
import org.tandemopt.solver.Solver;
import org.tandemopt.solver.Tandem;

class VariationalInequalityTest {
    private static final List<Options> WAYS = List.of(
            Options.defaults(),
            Options.defaults().with(Option.ALGENCAN_STEP, Options.NewtonStep.MATRIX_FREE),
            Options.defaults().withHessian(Options.Hessian.LIMITED_MEMORY));

    @ParameterizedTest
    @EnumSource
    void reachesTheKnownAnswerByFactorsProductsAndDifferences(Equilibria example) {
        for (Options options : WAYS) {
            assertReaches(example, Tandem.solve(example.model(), options), options);
        }
    }

    @ParameterizedTest
    @EnumSource(names = "KOJIMA_SHINDO", mode = EnumSource.Mode.EXCLUDE)
    void solvesAMonotoneProblemFromAnyStart(Equilibria example) {
        SplittableRandom random = new SplittableRandom(1);
        for (Options options : WAYS) {
            try (Solver solver = Solver.of(example.model(), options)) {
                for (int k = 0; k < 20; k++) {
                    solver.setStart(
                            random.doubles(example.answers[0].length, -20, 100).toArray());
                    assertReaches(example, solver.solve(), options);
                }
            }
        }
    }

    @Test
    void multipliersAreTheTravelTimes() {
        Solution solution = Tandem.solve(Equilibria.TRAFFIC.model());

        assertThat(solution.duals()).containsExactly(new double[] {2550, 2640}, within(1e-3));
        assertThat(solution.boundDuals()).containsExactly(new double[] {0, 0, 450, 0, 0}, within(1e-3));
        assertThat(solution.objective()).isZero();
    }

    @Test
    void multipliersOfAnInequalityAndOfDuplicatedRowsBalanceTheMap() {
        double[] duplicated = Tandem.solve(Equilibria.DUPLICATED_ROW.model()).duals();

        assertThat(duplicated[0] + 2 * duplicated[1]).isCloseTo(-1.25, within(1e-6));
        assertThat(Tandem.solve(Equilibria.DISC.model()).duals()[0]).isCloseTo(-1, within(1e-6));
    }

    @Test
    void needsOnlyTheMapAndTheRowsAsCallbacks() {
        Solution solution = Tandem.solve(discByCallbacks().build());

        assertReaches(Equilibria.DISC, solution, Options.defaults());
        assertThat(solution.statistics().count(Work.FACTORIZATION)).isZero();
    }

    @Test
    void factorisesAnUnsymmetricDerivativeFromCallbacks() {
        Problem problem = discByCallbacks()
                .hessian(Sparsity.dense(2, 2), (x, weight, rowWeights, values) -> {
                    values[0] = weight + 2 * rowWeights[0];
                    values[1] = weight;
                    values[2] = -weight;
                    values[3] = values[0];
                })
                .build();

        Solution solution = Tandem.solve(problem);

        assertReaches(Equilibria.DISC, solution, Options.defaults());
        assertThat(solution.statistics().count(Work.FACTORIZATION)).isPositive();
    }

    @Test
    void followsParametersAndBoundsFromAWarmStart() {
        Model model = new Model();
        Variable x = model.variable("x").lowerBound(0);
        Variable y = model.variable("y");
        Parameter target = model.parameter("target", 2);
        model.variationalInequality(x, x.plus(y).minus(target));
        model.variationalInequality(y, y.minus(x));
        try (Solver solver = Solver.of(model)) {
            assertThat(solver.solve().values()).containsExactly(new double[] {1, 1}, within(1e-7));
            assertThat(solver.resolve().iterations()).isZero();
            assertThat(solver.set(target, -2).resolve().values()).containsExactly(new double[] {0, 0}, within(1e-7));

            Solution fixed = solver.setBounds(x, 3, 3).resolve();

            assertThat(fixed.values()).containsExactly(new double[] {3, 3}, within(1e-7));
            assertThat(fixed.statistics().count(Work.ANALYSIS)).isZero();
            assertThat(fixed.statistics().linearSolver()).isEqualTo("java");
        }
    }

    @Test
    void aProblemWithNoSolutionIsNeitherOptimalNorInfeasible() {
        Model model = new Model();
        Variable x = model.variable("x").lowerBound(0);
        model.variationalInequality(x, x.unaryMinus().minus(1));
        for (Options options : WAYS) {
            assertThat(Tandem.solve(model, options).status()).isIn(Status.STALLED, Status.ITERATION_LIMIT);
        }
    }

    @Test
    void anEmptySetIsInfeasible() {
        Model model = new Model();
        Variable x = model.variable("x").bounds(0, 1);
        model.variationalInequality(x, x);
        model.constraint("far", x.atLeast(2));

        Solution solution = Tandem.solve(model);

        assertThat(solution.status()).isEqualTo(Status.LOCALLY_INFEASIBLE);
        assertThat(solution.message()).contains("far");
    }

    @Test
    void namesTheOperationThatLeavesTheMapUndefined() {
        Model model = new Model();
        Variable x = model.variable("x").bounds(-2, -1);
        model.variationalInequality(x, log(x));

        Solution solution = Tandem.solve(model);

        assertThat(solution.status()).isEqualTo(Status.EVALUATION_ERROR);
        assertThat(solution.message()).startsWith("The map is not finite").contains("log(");
    }

    @ParameterizedTest
    @EnumSource(
            names = {"AUTO", "ALGENCAN"},
            mode = EnumSource.Mode.EXCLUDE)
    void otherMethodsRefuse(Method method) {
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        Tandem.solve(Equilibria.DISC.model(), Options.defaults().withMethod(method)))
                .withMessageContaining("is a variational inequality; use auto or algencan");
    }

    @Test
    void aMapExcludesAnObjective() {
        Model withMap = Equilibria.DISC.model();
        Model withObjective = new Model();
        Variable x = withObjective.variable("x");
        withObjective.minimize(x);

        assertThatIllegalArgumentException().isThrownBy(() -> withMap.minimize(withMap.variable("z")));
        assertThatIllegalArgumentException().isThrownBy(() -> withObjective.variationalInequality(x, x));
        assertThatIllegalStateException()
                .isThrownBy(() -> discByCallbacks().minimize(point -> 0).build())
                .withMessageContaining("an objective or a map");
    }

    private static ProblemBuilder discByCallbacks() {
        return Problem.builder(2)
                .variationalInequality((x, map) -> {
                    map[0] = x[0] + x[1] - 2.6;
                    map[1] = x[1] - x[0] - 1.8;
                })
                .constraints(
                        new double[] {Double.NEGATIVE_INFINITY},
                        new double[] {1},
                        (x, rows) -> rows[0] = x[0] * x[0] + x[1] * x[1]);
    }

    private static void assertReaches(Equilibria example, Solution solution, Options options) {
        String context = solution + " with " + options + " from "
                + Arrays.toString(solution.problem().start()) + " to " + Arrays.toString(solution.values());
        assertThat(solution.quality()).as(context).isEqualTo(Solution.Quality.OPTIMAL);
        assertThat(Arrays.stream(example.answers))
                .as(context)
                .anyMatch(answer -> Vectors.distance(answer, solution.values()) < 1e-5);
    }
}
