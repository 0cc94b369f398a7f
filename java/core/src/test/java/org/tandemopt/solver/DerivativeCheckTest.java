package org.tandemopt.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tandemopt.solver.CallbackProblems.HS71_GRADIENT;
import static org.tandemopt.solver.CallbackProblems.HS71_HESSIAN;
import static org.tandemopt.solver.CallbackProblems.HS71_JACOBIAN;
import static org.tandemopt.solver.CallbackProblems.hs71;
import static org.tandemopt.solver.CallbackProblems.hs71Functions;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tandemopt.Callbacks;
import org.tandemopt.Problem;
import org.tandemopt.ProblemBuilder;
import org.tandemopt.Sparsity;
import org.tandemopt.model.gallery.Gallery;
import org.tandemopt.solver.CallbackProblems.Circles;
import org.tandemopt.solver.DerivativeCheck.Mismatch;

class DerivativeCheckTest {
    @Test
    void passesRightDerivatives() {
        assertPasses(hs71().build());
        assertPasses(hs71Functions().build());
        assertPasses(
                hs71Functions().hessian(Sparsity.lowerTriangle(4), HS71_HESSIAN).build());
        assertPasses(hs71().bounds(2, 3, 3).build());
        assertPasses(Gallery.luksanVlcek(50).toProblem());
        assertPasses(Gallery.optimalControl(90).toProblem());
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-7, 1e-3, 1, 1e4, 1e9})
    void judgesVariablesOfAnySize(double size) {
        ProblemBuilder logarithm =
                Problem.builder(1).bounds(0, size / 10, size * 10).start(size).minimize(x -> Math.log(x[0]));

        assertPasses(logarithm.gradient((x, g) -> g[0] = 1 / x[0]).build());
        only(logarithm.gradient((x, g) -> g[0] = 1.01 / x[0]));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3})
    void namesAWrongGradientEntry(int j) {
        Mismatch mismatch = only(hs71().variableNames(k -> "flow" + k).gradient(spoiled(HS71_GRADIENT, j, 1.001)));

        assertThat(mismatch.row()).isEqualTo(Problem.OBJECTIVE);
        assertThat(mismatch.variable()).isEqualTo(j);
        assertThat(mismatch.secondVariable()).isEmpty();
        assertThat(mismatch.given() / mismatch.estimated()).isCloseTo(1.001, within(1e-6));
        assertThat(mismatch.toString()).startsWith("The derivative of the objective by flow" + j + " is given as");
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1, 0, Double.NaN, Double.POSITIVE_INFINITY})
    void namesAWrongJacobianEntry(double factor) {
        Mismatch mismatch = only(hs71().jacobian(Sparsity.dense(2, 4), spoiled(HS71_JACOBIAN, 6, factor)));

        assertThat(mismatch.row()).isEqualTo(1);
        assertThat(mismatch.variable()).isEqualTo(2);
        assertThat(mismatch.isMissingFromPattern()).isFalse();
    }

    @Test
    void namesAPositionThatTheJacobiansPatternLacks() {
        Sparsity shortOfOne = Sparsity.of(new int[] {0, 0, 0, 0, 1, 1, 1}, new int[] {0, 1, 2, 3, 0, 1, 2});
        Callbacks.Vector entries = (x, values) -> {
            double[] all = new double[8];
            HS71_JACOBIAN.at(x, all);
            System.arraycopy(all, 0, values, 0, 7);
        };
        String expected = "The derivative of row c[1] by x[3] is missing from the Jacobian's pattern";

        assertThat(only(hs71().jacobian(shortOfOne, entries)).toString()).startsWith(expected);
        assertThat(only(hs71Functions().jacobianPattern(shortOfOne)).toString()).startsWith(expected);
    }

    @Test
    void namesTheRowOfAWrongHessianEntry() {
        Mismatch mismatch = only(hs71().hessian(Sparsity.lowerTriangle(4), (x, w, y, h) -> {
            HS71_HESSIAN.at(x, w, y, h);
            h[7] -= 0.5 * y[1];
        }));

        assertThat(mismatch.toString())
                .isEqualTo("The second derivative of row c[1] by x[3] and x[1] is given as -0.5,"
                        + " but finite differences give 0.");
        assertThat(mismatch.secondVariable()).hasValue(1);
    }

    @Test
    void seesAHessianThatIgnoresTheObjectivesWeight() {
        DerivativeCheck check = DerivativeCheck.of(
                hs71().hessian(Sparsity.lowerTriangle(4), (x, w, y, h) -> HS71_HESSIAN.at(x, 1, y, h))
                        .build());

        assertThat(check.mismatches())
                .hasSize(6)
                .allSatisfy(mismatch -> assertThat(mismatch.toString()).contains("with every weight zero"));
    }

    @Test
    void namesAPositionThatTheHessiansPatternLacks() {
        Mismatch mismatch = only(Problem.builder(2)
                .minimize(x -> x[0] * x[0] + 3 * x[0] * x[1])
                .gradient((x, g) -> {
                    g[0] = 2 * x[0] + 3 * x[1];
                    g[1] = 3 * x[0];
                })
                .hessian(Sparsity.of(new int[] {0}, new int[] {0}), (x, w, y, h) -> h[0] = 2 * w));

        assertThat(mismatch.isMissingFromPattern()).isTrue();
        assertThat(mismatch.estimated()).isCloseTo(3, within(1e-6));
    }

    @Test
    void findsOneEntryAmongFiftyThousandInFewEvaluations() {
        Circles circles = new Circles(50_000);
        Callbacks.Vector jacobian = (x, values) -> Arrays.setAll(values, j -> 2 * x[j]);
        Mismatch mismatch = only(circles.exact().jacobian(circles.jacobianPattern(), spoiled(jacobian, 31_415, 1.01)));

        assertThat(mismatch.row()).isEqualTo(15_707);
        assertThat(mismatch.variable()).isEqualTo(31_415);
    }

    @Test
    void looksAwayFromAStartThatHidesTheMistake() {
        Problem problem = Problem.builder(1)
                .minimize(x -> x[0] * x[0])
                .gradient((x, g) -> g[0] = x[0])
                .build();

        assertThat(DerivativeCheck.of(problem).passed()).isFalse();
        assertThat(DerivativeCheck.of(problem, new double[] {0}).passed()).isTrue();
    }

    @Test
    void checksBothTrianglesOfAVariationalInequality() {
        ProblemBuilder rotation = Problem.builder(2).variationalInequality((x, map) -> {
            map[0] = x[1];
            map[1] = -x[0];
        });
        Sparsity corners = Sparsity.of(new int[] {0, 1}, new int[] {1, 0});

        assertPasses(rotation.hessian(corners, (x, w, y, h) -> Arrays.setAll(h, k -> k == 0 ? w : -w))
                .build());
        assertThat(only(rotation.hessian(corners, (x, w, y, h) -> Arrays.fill(h, -w)))
                        .variable())
                .isZero();
    }

    @Test
    void refusesPointsWhereNothingCanBeChecked() {
        Problem undefined =
                Problem.builder(1).start(-5).minimize(x -> Math.log(x[0])).build();

        assertThatThrownBy(() -> DerivativeCheck.of(undefined)).hasMessageContaining("the objective is NaN");
        assertThatThrownBy(() -> DerivativeCheck.of(hs71().build(), new double[4]))
                .hasMessage("x[0] = 0.0 is outside its bounds");
        assertThatThrownBy(() -> DerivativeCheck.of(hs71().build(), new double[3]))
                .hasMessageContaining("got 3");
    }

    private static Callbacks.Vector spoiled(Callbacks.Vector right, int entry, double factor) {
        return (x, values) -> {
            right.at(x, values);
            values[entry] *= factor;
        };
    }

    private static void assertPasses(Problem problem) {
        assertThat(DerivativeCheck.of(problem).mismatches()).isEmpty();
    }

    private static Mismatch only(ProblemBuilder problem) {
        DerivativeCheck check = DerivativeCheck.of(problem.build());
        assertThat(check.mismatches()).hasSize(1);
        return check.mismatches().get(0);
    }
}
