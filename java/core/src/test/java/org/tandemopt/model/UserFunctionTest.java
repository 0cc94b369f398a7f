package org.tandemopt.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.tandemopt.model.Expressions.constant;
import static org.tandemopt.model.Expressions.sin;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tandemopt.Derivatives;
import org.tandemopt.Problem;

class UserFunctionTest {
    /** a² b. */
    private static final UserFunction AREA = UserFunction.of(
            "area",
            2,
            x -> x[0] * x[0] * x[1],
            (x, gradient) -> {
                gradient[0] = 2 * x[0] * x[1];
                gradient[1] = x[0] * x[0];
            },
            (x, hessian) -> {
                hessian[0] = 2 * x[1];
                hessian[1] = 2 * x[0];
            });

    private final Model model = new Model();
    private final Variables x = model.variables("x", 2);

    @Test
    void argumentsMayBeRepeatedConstantOrOtherCalls() {
        Expression a = x.get(0);
        Expression b = x.get(1);
        model.constraint(AREA.apply(b, a).equalTo(0));
        model.constraint(AREA.apply(a, a).equalTo(0));
        model.constraint(
                AREA.apply(constant(3), b.times(model.parameter("p", 2))).equalTo(0));
        model.minimize(AREA.apply(AREA.apply(a, b), a.plus(b)).times(b));
        assertThat(Derivatives.of(model, 2, 0.5).values()).containsExactly(0.5, 8, 9, 5);
        Derivatives.assertMatchDifferences(model, 2, 0.5);
    }

    @Test
    void aCallThatManyRowsShareIsMadeOnce() {
        AtomicInteger calls = new AtomicInteger();
        UserFunction counted = UserFunction.of("counted", t -> calls.incrementAndGet(), t -> 0, t -> 0);
        Expression shared = sin(counted.apply(x.get(0)));
        model.constraints("c", 10, k -> shared.times(x.get(1)).atMost(k));
        Derivatives.of(model, 1, 2);
        assertThat(calls).hasValue(1);
    }

    @Test
    void withoutSecondDerivativesEvenAWideFunctionIsCheap() {
        Variables y = model.variables("y", 20_000).start(1);
        UserFunction total =
                UserFunction.of("total", y.size(), v -> Arrays.stream(v).sum(), (v, g) -> Arrays.fill(g, 1));
        model.minimize(total.apply(IntStream.range(0, y.size()).mapToObj(y::get).toArray(Expression[]::new)));
        Problem problem = model.toProblem();
        assertThat(problem.hasHessian()).isFalse();
        assertThat(problem.newEvaluator(1).objective(problem.start())).isEqualTo(20_000);
    }

    @Test
    void itIsNamedWhereItFails() {
        model.minimize(UserFunction.of("root", Math::sqrt, t -> 0, t -> 0).apply(x.get(0)));
        assertThat(model.toProblem().newEvaluator(1).explainNonFinite(new double[] {-1, 0}, Problem.OBJECTIVE))
                .isEqualTo("root(-1.0) is NaN");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> AREA.apply(x.get(0)))
                .withMessage("area takes 2 arguments, but got 1");
    }
}
