package org.tandemopt.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.tandemopt.model.Expressions.log;
import static org.tandemopt.model.Expressions.sqrt;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tandemopt.Method;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.Solution;
import org.tandemopt.Status;
import org.tandemopt.model.Constraint;
import org.tandemopt.model.Model;
import org.tandemopt.model.Variable;

/** Every method takes every shape of problem, and answers in the user's units. */
class GeneralFormTest {
    private static final double FREE = Double.POSITIVE_INFINITY;

    private final Model model = new Model();
    private final Variable x = model.variable("x");
    private final Variable y = model.variable("y");

    @ParameterizedTest
    @EnumSource
    void rangesAndBoundsWhenMaximising(Method method) {
        x.bounds(0, 1);
        model.maximize(x.times(3).plus(y));
        Constraint range = model.constraint(x.squared().plus(y.squared()).between(1, 5));
        y.start(1.5);

        Solution solution = optimal(model.toProblem(), Options.defaults().withMethod(method));

        assertThat(solution.values()).containsExactly(new double[] {1, 2}, within(1e-6));
        assertThat(solution.value(x)).isLessThanOrEqualTo(1);
        assertThat(solution.dual(range)).isCloseTo(0.25, within(1e-6));
        assertThat(solution.boundDual(x)).isCloseTo(2.5, within(1e-6));
    }

    @ParameterizedTest
    @EnumSource
    void aFreeRowIsIgnoredEvenWhereItIsUndefined(Method method) {
        model.minimize(x.plus(2).squared().plus(y.squared()));
        model.constraint(log(x).between(-FREE, FREE));
        Constraint defined = model.constraint(x.times(3).between(-FREE, FREE));

        Solution solution = optimal(model.toProblem(), Options.defaults().withMethod(method));

        assertThat(solution.rowValue(defined)).isCloseTo(-6, within(1e-6));
        assertThat(solution.duals()).containsOnly(0);
    }

    @ParameterizedTest
    @EnumSource
    void aFixedVariableMayHaveAnInfiniteSlope(Method method) {
        x.fix(0);
        model.minimize(sqrt(x).plus(y.minus(1).squared()));

        Solution solution = optimal(model.toProblem(), Options.defaults().withMethod(method));

        assertThat(solution.value(x)).isZero();
        assertThat(solution.value(y)).isCloseTo(1, within(1e-6));
    }

    @ParameterizedTest
    @EnumSource
    void functionsAreEvaluatedOnlyWithinTheBounds(Method method) {
        double[] least = {FREE};
        Problem problem = Problem.builder(2)
                .bounds(new double[] {1e-3, 1e-3}, new double[] {FREE, FREE})
                .start(-5, 40)
                .minimize(v -> {
                    least[0] = Math.min(least[0], Math.min(v[0], v[1]));
                    return v[0] + (v[1] + 1) * (v[1] + 1);
                })
                .build();

        Solution solution = optimal(problem, Options.defaults().withMethod(method));

        assertThat(solution.values()).containsExactly(new double[] {1e-3, 1e-3}, within(1e-7));
        assertThat(least[0]).isGreaterThanOrEqualTo(1e-3);
    }

    @ParameterizedTest
    @EnumSource
    void scalingDoesNotShowInTheResult(Options.Scaling scaling) {
        x.lowerBound(0.3);
        model.minimize(x.squared().plus(y.minus(1).squared()).times(1e5));
        model.constraint(x.plus(y).times(3e4).atMost(3e4));
        Problem problem = model.toProblem().toBuilder()
                .scaling(1e-4, new double[] {7, 0.3}, new double[] {1e-3})
                .build();

        Solution solution = optimal(problem, Options.defaults().withScaling(scaling));

        assertThat(solution.objective()).isCloseTo(18_000, within(1e-2));
        assertThat(solution.value(x)).isBetween(0.3, 0.3 + 1e-7);
        assertThat(solution.duals()[0]).isCloseTo(-2, within(1e-5));
        assertThat(Arrays.stream(solution.boundDuals()).sum()).isCloseTo(1.2e5, within(0.1));
    }

    private static Solution optimal(Problem problem, Options options) {
        Solution solution = Tandem.solve(problem, options);
        assertThat(solution.status()).as(solution.message()).isEqualTo(Status.OPTIMAL);
        return solution;
    }
}
