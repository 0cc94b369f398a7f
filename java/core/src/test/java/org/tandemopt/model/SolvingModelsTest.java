package org.tandemopt.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.tandemopt.model.Expressions.exp;
import static org.tandemopt.model.Expressions.ifThenElse;
import static org.tandemopt.model.Expressions.log;
import static org.tandemopt.model.Expressions.sumOfSquares;

import org.junit.jupiter.api.Test;
import org.tandemopt.Solution;
import org.tandemopt.solver.Solver;
import org.tandemopt.solver.Tandem;

class SolvingModelsTest {
    private final Model model = new Model();

    @Test
    void aLeastSquaresFitRecoversItsCurve() {
        Variable size = model.variable("size").start(1);
        Variable rate = model.variable("rate");
        model.minimize(sumOfSquares(10, t -> size.times(exp(rate.times(-t))).minus(3 * Math.exp(-0.4 * t))));
        assertThat(Tandem.solve(model).values()).containsExactly(new double[] {3, 0.4}, within(1e-6));
    }

    @Test
    void aUserFunctionWithoutSecondDerivativesIsMinimised() {
        Variable x = model.variable("x");
        UserFunction cosh = UserFunction.of("cosh", 1, v -> Math.cosh(v[0]), (v, slope) -> slope[0] = Math.sinh(v[0]));
        model.minimize(cosh.apply(x.minus(2)));
        assertThat(Tandem.solve(model).value(x)).isCloseTo(2, within(1e-6));
    }

    @Test
    void anExpressionIsValuedWithTheParametersOfItsSolution() {
        Variable x = model.variable("x");
        Parameter target = model.parameter("target", 1);
        model.minimize(x.minus(target).squared());
        Expression report = ifThenElse(x.greaterThan(0), log(x), x.times(target));
        try (Solver solver = Solver.of(model)) {
            Solution first = solver.solve();
            solver.set(target, -3);
            assertThat(report.valueAt(solver.resolve())).isCloseTo(9, within(1e-6));
            assertThat(report.valueAt(first)).isCloseTo(0, within(1e-6));
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> new Model().variable("y").valueAt(first))
                    .withMessageStartingWith("y belongs to another model");
        }
    }
}
