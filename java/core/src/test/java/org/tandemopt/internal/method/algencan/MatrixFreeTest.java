package org.tandemopt.internal.method.algencan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tandemopt.Method;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.ProblemBuilder;
import org.tandemopt.Solution;
import org.tandemopt.Sparsity;
import org.tandemopt.Statistics.Work;
import org.tandemopt.internal.Vectors;
import org.tandemopt.solver.Tandem;

class MatrixFreeTest {
    @Test
    void minimisesTheEnergyOfAMembraneOverAnObstacle() {
        Obstacle obstacle = new Obstacle(0);
        double[] force = new double[Obstacle.SIZE];
        Problem problem = obstacle.box()
                .minimize(u -> {
                    obstacle.force(u, force);
                    return (Vectors.dot(u, force) - Vectors.dot(u, obstacle.load)) / 2;
                })
                .gradient(obstacle::force)
                .hessianProduct((u, weight, rowWeights, vector, product) -> {
                    obstacle.stiffness(vector, product);
                    Vectors.scale(weight, product);
                })
                .build();

        obstacle.assertSolvedWithoutAMatrix(Tandem.solve(problem));
    }

    @Test
    void solvesAnObstacleProblemWithConvectionFromItsMapAlone() {
        Obstacle obstacle = new Obstacle(0.2);

        obstacle.assertSolvedWithoutAMatrix(Tandem.solve(
                obstacle.box().variationalInequality(obstacle::force).build()));
    }

    @ParameterizedTest
    @EnumSource
    void usesJacobianProductsUnderEveryScaling(Options.Scaling scaling) {
        int n = 50;
        Problem problem = partialSums(n)
                .gradient((x, gradient) -> Arrays.setAll(gradient, j -> -1000 * x[j]))
                .hessianProduct(
                        (x, weight, rowWeights, v, product) -> Arrays.setAll(product, j -> -1000 * weight * v[j]))
                .scaling(1e-3, filled(n, 0.5), filled(n, 4))
                .build();

        Solution solution = Tandem.solve(problem, Options.defaults().withScaling(scaling));

        assertThat(solution.isOptimal()).as("%s", solution).isTrue();
        assertThat(solution.values()).containsExactly(filled(n, 1), within(1e-5));
        assertThat(solution.duals()[n - 1]).isCloseTo(-1000, within(1e-2));
        assertThat(solution.statistics().count(Work.ANALYSIS)).isZero();
    }

    @Test
    void productsCombineWithDifferencesOfTheObjective() {
        Solution solution = Tandem.solve(partialSums(5).build());

        assertThat(solution.isOptimal()).as("%s", solution).isTrue();
        assertThat(solution.values()).containsExactly(filled(5, 1), within(1e-5));
    }

    @Test
    void aDenseJacobianOfAnySizeCostsNoMemory() {
        assertThat(partialSums(100_000).build().jacobianPattern().size()).isZero();
    }

    @Test
    void anotherMethodRefusesJacobianProducts() {
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        Tandem.solve(partialSums(3).build(), Options.defaults().withMethod(Method.AL_LIN)))
                .withMessageContainingAll("al-lin", "products in place of its Jacobian");
    }

    @Test
    void productsExcludeEntriesAndMustBeGiven() {
        assertThatIllegalStateException()
                .isThrownBy(partialSums(2).jacobianPattern(Sparsity.dense(2, 2))::build)
                .withMessageContaining("entries or its products");
        assertThatIllegalStateException()
                .isThrownBy(partialSums(2).hessianProduct()::build)
                .withMessageContaining("not given");
    }

    /** Maximises -500 |x|² with the first k variables summing to k - 1 or more, and all n to n. So x = 1. */
    private static ProblemBuilder partialSums(int n) {
        double[] lower = IntStream.range(0, n).asDoubleStream().toArray();
        lower[n - 1] = n;
        return Problem.builder(n)
                .start(filled(n, -3))
                .maximize(x -> -500 * Vectors.dot(x, x))
                .constraints(lower, filled(n, Double.POSITIVE_INFINITY), MatrixFreeTest::accumulate)
                .jacobianProducts((x, vector, product) -> accumulate(vector, product), (x, vector, product) -> {
                    for (int j = n - 1; j >= 0; j--) {
                        product[j] = vector[j] + (j + 1 < n ? product[j + 1] : 0);
                    }
                });
    }

    private static void accumulate(double[] terms, double[] sums) {
        for (int i = 0; i < sums.length; i++) {
            sums[i] = terms[i] + (i > 0 ? sums[i - 1] : 0);
        }
    }

    private static double[] filled(int n, double value) {
        double[] array = new double[n];
        Arrays.fill(array, value);
        return array;
    }

    /** A five-point scheme for u ≥ 0 on a square, whose load is made to give a known shape that touches on a disc. */
    private static final class Obstacle {
        static final int SIDE = 100;
        static final int SIZE = SIDE * SIDE;

        final double[] load = new double[SIZE];
        private final double[] answer = new double[SIZE];
        private final double wind;

        Obstacle(double wind) {
            this.wind = wind;
            double[] reaction = new double[SIZE];
            for (int k = 0; k < SIZE; k++) {
                double x = (k % SIDE + 1.0) / (SIDE + 1);
                double y = (Math.floorDiv(k, SIDE) + 1.0) / (SIDE + 1);
                double beyond = Math.hypot(x - 0.5, y - 0.5) - 0.25;
                answer[k] = beyond > 0 ? 1000 * beyond * beyond * x * (1 - x) * y * (1 - y) : 0;
                reaction[k] = beyond > 0 ? 0 : 0.01;
            }
            stiffness(answer, load);
            Vectors.addScaled(load, -1, reaction, load);
        }

        ProblemBuilder box() {
            return Problem.builder(SIZE).bounds(new double[SIZE], filled(SIZE, Double.POSITIVE_INFINITY));
        }

        void stiffness(double[] u, double[] out) {
            for (int i = 0; i < SIDE; i++) {
                for (int j = 0, k = i * SIDE; j < SIDE; j++, k++) {
                    double west = j > 0 ? u[k - 1] : 0;
                    double east = j < SIDE - 1 ? u[k + 1] : 0;
                    double across = (i > 0 ? u[k - SIDE] : 0) + (i < SIDE - 1 ? u[k + SIDE] : 0);
                    out[k] = 4 * u[k] - west - east - across + wind * (u[k] - west);
                }
            }
        }

        void force(double[] u, double[] out) {
            stiffness(u, out);
            Vectors.addScaled(out, -1, load, out);
        }

        void assertSolvedWithoutAMatrix(Solution solution) {
            assertThat(solution.quality()).as("%s", solution).isEqualTo(Solution.Quality.OPTIMAL);
            assertThat(Vectors.distance(solution.values(), answer)).isLessThan(1e-5);
            assertThat(solution.statistics().count(Work.ANALYSIS)).isZero();
        }
    }
}
