package org.tandemopt.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tandemopt.solver.CallbackProblems.HS71_GRADIENT;
import static org.tandemopt.solver.CallbackProblems.HS71_JACOBIAN;
import static org.tandemopt.solver.CallbackProblems.HS71_OBJECTIVE;
import static org.tandemopt.solver.CallbackProblems.HS71_OPTIMUM;
import static org.tandemopt.solver.CallbackProblems.hs71;
import static org.tandemopt.solver.CallbackProblems.hs71Functions;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tandemopt.Method;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.ProblemBuilder;
import org.tandemopt.Solution;
import org.tandemopt.Sparsity;
import org.tandemopt.Statistics.Work;
import org.tandemopt.Status;
import org.tandemopt.internal.Vectors;
import org.tandemopt.solver.CallbackProblems.Circles;

class CallbackProblemTest {
    @ParameterizedTest
    @EnumSource
    void anyDerivativeMayBeLeftOut(Method method) {
        Sparsity dense = Sparsity.dense(2, 4);
        for (ProblemBuilder problem : List.of(
                hs71(),
                hs71Functions().gradient(HS71_GRADIENT).jacobian(dense, HS71_JACOBIAN),
                hs71Functions().gradient(HS71_GRADIENT),
                hs71Functions().jacobian(dense, HS71_JACOBIAN),
                hs71Functions())) {
            Solution solution = Tandem.solve(problem.build(), Options.defaults().withMethod(method));

            assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
            assertThat(solution.objective()).isCloseTo(HS71_OPTIMUM, within(1e-5));
            assertThat(solution.duals()).containsExactly(new double[] {0.552294, -0.161469}, within(1e-4));
        }
    }

    @ParameterizedTest
    @EnumSource
    void callbacksSeeOnlyPointsWithinTheBounds(Method method) {
        Problem guarded = hs71Functions()
                .start(-3, 9, 5, 1)
                .minimize(x -> {
                    assertThat(x).doesNotContain(Double.NaN);
                    for (double value : x) {
                        assertThat(value).isBetween(1.0, 5.0);
                    }
                    return HS71_OBJECTIVE.at(x);
                })
                .build();

        assertThat(Tandem.solve(guarded, Options.defaults().withMethod(method)).status())
                .isEqualTo(Status.OPTIMAL);
    }

    @Test
    void limitedMemoryNeverAsksForTheHessian() {
        Solution solution =
                Tandem.solve(hs71().build(), Options.defaults().withHessian(Options.Hessian.LIMITED_MEMORY));

        assertThat(solution.objective()).isCloseTo(HS71_OPTIMUM, within(1e-6));
        assertThat(solution.statistics().count(Work.HESSIAN)).isZero();
    }

    @Test
    void solvesAHundredThousandVariablesWithOnlyAGradientAndAPattern() {
        Circles circles = new Circles(100_000);
        assertSolves(circles, circles.withoutJacobian());
    }

    @Test
    void solvesHalfAMillionVariablesWithExactDerivatives() {
        Circles circles = new Circles(500_000);
        assertSolves(circles, circles.exact());
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e7, 1e9, 1e11})
    void theNoiseOfALargeFunctionDoesNotKeepTheSolveGoing(double factor) {
        Solution solution = Tandem.solve(Problem.builder(2)
                .start(2, 3)
                .minimize(x -> factor * (1 + x[0] * Math.log(x[0]) - x[0] + Math.cosh(x[1] - 1)))
                .build());

        assertThat(solution.isOptimal()).isTrue();
        assertThat(solution.values()).containsExactly(new double[] {1, 1}, within(1e-8));
    }

    @Test
    void aLargeConstantDoesNotHideTheSlopeFromDifferences() {
        Solution parabola = Tandem.solve(Problem.builder(1)
                .minimize(x -> 1e10 + 0.01 * (x[0] - 3) * (x[0] - 3))
                .build());
        Solution valley = Tandem.solve(Problem.builder(2)
                .start(-1.2, 1)
                .minimize(x -> 1e9 + 100 * Math.pow(x[1] - x[0] * x[0], 2) + Math.pow(1 - x[0], 2))
                .build());

        assertThat(List.of(parabola, valley)).allMatch(Solution::isOptimal);
        assertThat(parabola.values()[0]).isCloseTo(3, within(1e-3));
        assertThat(valley.values()).containsExactly(new double[] {1, 1}, within(1e-4));
    }

    private static void assertSolves(Circles circles, ProblemBuilder problem) {
        Solution solution = Tandem.solve(problem.build());

        assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
        assertThat(Vectors.distance(solution.values(), circles.solution())).isLessThan(1e-6);
    }
}
