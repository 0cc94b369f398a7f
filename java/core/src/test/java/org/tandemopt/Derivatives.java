package org.tandemopt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * A small problem's values and derivatives at one point, as dense matrices. The last function is the objective, and the
 * Hessian is that of the sum of all functions, each with its own {@link #weight}.
 */
@SuppressWarnings("ArrayRecordComponent")
public record Derivatives(double[] values, double[][] first, double[][] second) {
    private static final double STEP = 1e-4;

    public static Derivatives of(ProblemSource source, double... x) {
        Problem problem = source.toProblem();
        try (Evaluator evaluator = problem.newEvaluator(1)) {
            return of(problem, evaluator, x);
        }
    }

    public static Derivatives of(Problem problem, Evaluator evaluator, double[] x) {
        int m = problem.rowCount();
        double[] rows = stale(m);
        evaluator.constraints(x, rows);
        double[] values = Arrays.copyOf(rows, m + 1);
        values[m] = evaluator.objective(x);

        double[] jacobian = stale(problem.jacobianPattern().size());
        evaluator.jacobian(x, jacobian);
        double[][] first = dense(problem.jacobianPattern(), jacobian, new double[m + 1][x.length], false);
        first[m] = stale(x.length);
        evaluator.gradient(x, first[m]);

        double[] hessian = stale(problem.hessianPattern().size());
        if (problem.hasHessian()) {
            double[] weights = new double[m];
            Arrays.setAll(weights, Derivatives::weight);
            evaluator.hessian(x, weight(m), weights, hessian);
        }
        return new Derivatives(
                values, first, dense(problem.hessianPattern(), hessian, new double[x.length][x.length], true));
    }

    /** Checks the first derivatives against differences of the values, and the second against those of the first. */
    public static void assertMatchDifferences(ProblemSource source, double... x) {
        Problem problem = source.toProblem();
        try (Evaluator evaluator = problem.newEvaluator(1)) {
            Derivatives exact = of(problem, evaluator, x);
            for (int j = 0; j < x.length; j++) {
                int column = j;
                double[] slopes = Arrays.stream(exact.first)
                        .mapToDouble(row -> row[column])
                        .toArray();
                assertClose("slopes by x" + j, slopes, difference(at -> of(problem, evaluator, at).values, x, j), 1e-7);
                if (problem.hasHessian()) {
                    double[] curvature =
                            difference(at -> of(problem, evaluator, at).weightedGradient(), x, j);
                    assertClose("curvature by x" + j, exact.second[j], curvature, 1e-7);
                }
            }
        }
    }

    public double objective() {
        return values[values.length - 1];
    }

    public double[] gradient() {
        return first[first.length - 1];
    }

    public void assertCloseTo(Derivatives expected, double tolerance) {
        assertClose("values", values, expected.values, tolerance);
        for (int i = 0; i < first.length; i++) {
            assertClose("slopes of function " + i, first[i], expected.first[i], tolerance);
        }
        for (int j = 0; j < second.length; j++) {
            assertClose("curvature by x" + j, second[j], expected.second[j], tolerance);
        }
    }

    /** The tolerance is relative to the largest entry, or to one. */
    public static void assertClose(String what, double[] actual, double[] expected, double tolerance) {
        double scale = Arrays.stream(expected).map(Math::abs).reduce(1, Math::max);
        assertThat(scale).as(what).isFinite();
        assertThat(actual).as(what).containsExactly(expected, within(tolerance * scale));
    }

    /** One for the first function, so that a problem without rows has its objective's own Hessian. */
    private static double weight(int function) {
        return Math.cos(function);
    }

    private double[] weightedGradient() {
        double[] sum = new double[second.length];
        for (int i = 0; i < first.length; i++) {
            for (int j = 0; j < sum.length; j++) {
                sum[j] += weight(i) * first[i][j];
            }
        }
        return sum;
    }

    /** The central difference of fourth order. */
    private static double[] difference(UnaryOperator<double[]> function, double[] x, int j) {
        double[][] samples = new double[5][];
        for (int k : new int[] {-2, -1, 1, 2}) {
            double[] moved = x.clone();
            moved[j] += k * STEP;
            samples[k + 2] = function.apply(moved);
        }
        double[] slopes = new double[samples[0].length];
        Arrays.setAll(slopes, i -> (samples[0][i] - samples[4][i] + 8 * (samples[3][i] - samples[1][i])) / (12 * STEP));
        return slopes;
    }

    private static double[][] dense(Sparsity pattern, double[] entries, double[][] matrix, boolean symmetric) {
        for (int k = 0; k < entries.length; k++) {
            matrix[pattern.row(k)][pattern.column(k)] += entries[k];
            if (symmetric && pattern.row(k) != pattern.column(k)) {
                matrix[pattern.column(k)][pattern.row(k)] += entries[k];
            }
        }
        return matrix;
    }

    /** An evaluator must overwrite whatever an output held. */
    private static double[] stale(int length) {
        double[] values = new double[length];
        Arrays.fill(values, Double.NaN);
        return values;
    }
}
