package org.tandemopt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.tandemopt.model.Model;
import org.tandemopt.model.Variable;
import org.tandemopt.solver.Tandem;

class ProblemBuilderTest {
    private static final double[] FOUR = {4};
    private static final Callbacks.Scalar SQUARE = x -> x[0] * x[0];
    private static final Callbacks.Vector CUBE = (x, c) -> c[0] = x[0] * x[0] * x[0] - 4;

    private final ProblemBuilder parabola = Problem.builder(1)
            .start(1)
            .hessian(Sparsity.lowerTriangle(1), (x, w, y, h) -> h[0] = 2 * w)
            .gradient((x, g) -> g[0] = 2 * x[0])
            .minimize(SQUARE);

    @Test
    void aNewObjectiveDropsTheDerivativesOfTheOld() {
        Problem original = parabola.build();
        assertThat(original).matches(Problem::hasGradient).matches(Problem::hasHessian);
        assertThat(original.toBuilder().maximize(SQUARE).build()).matches(Problem::hasHessian);

        for (ProblemBuilder builder : new ProblemBuilder[] {original.toBuilder(), parabola}) {
            Problem moved = builder.minimize(x -> (x[0] - 5) * (x[0] - 5)).build();
            assertThat(moved.hasHessian()).isFalse();
            assertThat(Tandem.solve(moved).values()[0]).isCloseTo(5, within(1e-6));
        }
    }

    @Test
    void aNewMapDropsTheDerivativeOfTheOld() {
        Problem original = Problem.builder(1)
                .hessian(Sparsity.dense(1, 1), (x, w, y, h) -> h[0] = w)
                .variationalInequality((x, f) -> f[0] = x[0])
                .build();

        assertThat(original.hasHessian()).isTrue();
        assertThat(original.toBuilder().variationalInequality(CUBE).build().hasHessian())
                .isFalse();
    }

    @Test
    void rowsAddedToABuiltProblemInheritNeitherItsHessianNorItsEmptyJacobian() {
        Problem constrained =
                parabola.build().toBuilder().constraints(FOUR, FOUR, CUBE).build();

        assertThat(constrained.hasHessian()).isFalse();
        assertThat(Tandem.solve(constrained).values()[0]).isCloseTo(2, within(1e-6));
    }

    @Test
    void callbacksFixTheirRowsAndPatterns() {
        parabola.constraints(FOUR, FOUR, CUBE);

        assertThatIllegalStateException()
                .isThrownBy(() -> parabola.constraints(FOUR, FOUR, CUBE))
                .withMessageContaining("all rows in one call");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> parabola.rowBounds(new double[2], new double[2]))
                .withMessageContaining("each of 1 rows, got 2");
        assertThatIllegalStateException().isThrownBy(() -> parabola.hessianPattern(Sparsity.lowerTriangle(0)));
    }

    @Test
    void aModelFixesItsRowsParametersAndPatterns() {
        Model model = new Model();
        Variable x = model.variable("x");
        model.constraint(x.atLeast(model.parameter("p", 1)));
        ProblemBuilder builder = model.toProblem().toBuilder();

        assertThatIllegalArgumentException().isThrownBy(() -> builder.rowBounds(new double[2], new double[2]));
        assertThatIllegalArgumentException().isThrownBy(() -> builder.parameters(1, 2));
        assertThatIllegalStateException().isThrownBy(() -> builder.jacobianPattern(Sparsity.dense(0, 1)));
        assertThat(builder.rowBounds(FOUR, FOUR).parameters(2).build().hasSameFunctions(model.toProblem()))
                .isTrue();
    }
}
