package org.tandemopt.solver;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tandemopt.Callbacks;
import org.tandemopt.Problem;
import org.tandemopt.ProblemBuilder;
import org.tandemopt.Sparsity;

/** Problems with hand-written derivatives, in parts that a test can leave out or spoil. */
final class CallbackProblems {
    static final double HS71_OPTIMUM = 17.0140173;

    static final Callbacks.Scalar HS71_OBJECTIVE = x -> x[0] * x[3] * (x[0] + x[1] + x[2]) + x[2];

    static final Callbacks.Vector HS71_ROWS = (x, c) -> {
        c[0] = x[0] * x[1] * x[2] * x[3];
        c[1] = x[0] * x[0] + x[1] * x[1] + x[2] * x[2] + x[3] * x[3];
    };

    static final Callbacks.Vector HS71_GRADIENT = (x, g) -> {
        g[0] = x[3] * (2 * x[0] + x[1] + x[2]);
        g[1] = x[0] * x[3];
        g[2] = x[0] * x[3] + 1;
        g[3] = x[0] * (x[0] + x[1] + x[2]);
    };

    static final Callbacks.Vector HS71_JACOBIAN = (x, values) -> {
        for (int j = 0; j < 4; j++) {
            values[j] = x[0] * x[1] * x[2] * x[3] / x[j];
            values[4 + j] = 2 * x[j];
        }
    };

    static final Callbacks.Hessian HS71_HESSIAN = (x, w, y, h) -> {
        h[0] = w * 2 * x[3] + 2 * y[1];
        h[1] = w * x[3] + y[0] * x[2] * x[3];
        h[2] = 2 * y[1];
        h[3] = w * x[3] + y[0] * x[1] * x[3];
        h[4] = y[0] * x[0] * x[3];
        h[5] = 2 * y[1];
        h[6] = w * (2 * x[0] + x[1] + x[2]) + y[0] * x[1] * x[2];
        h[7] = w * x[0] + y[0] * x[0] * x[2];
        h[8] = w * x[0] + y[0] * x[0] * x[1];
        h[9] = 2 * y[1];
    };

    private CallbackProblems() {}

    /** Hock and Schittkowski's problem 71, with no derivatives. */
    static ProblemBuilder hs71Functions() {
        return Problem.builder(4)
                .name("hs71")
                .bounds(filled(4, 1), filled(4, 5))
                .start(1, 5, 5, 1)
                .minimize(HS71_OBJECTIVE)
                .constraints(new double[] {25, 40}, new double[] {Double.POSITIVE_INFINITY, 40}, HS71_ROWS);
    }

    static ProblemBuilder hs71() {
        return hs71Functions()
                .gradient(HS71_GRADIENT)
                .jacobian(Sparsity.dense(2, 4), HS71_JACOBIAN)
                .hessian(Sparsity.lowerTriangle(4), HS71_HESSIAN);
    }

    static double[] filled(int count, double value) {
        double[] values = new double[count];
        Arrays.fill(values, value);
        return values;
    }

    /** The nearest points on n/2 unit circles to points outside them, which lie along the rays to those. */
    record Circles(int n) {
        double target(int j) {
            int circle = j / 2;
            double angle = circle * 0.37;
            return (2 + circle % 3) * (j % 2 == 0 ? Math.cos(angle) : Math.sin(angle));
        }

        double[] solution() {
            return IntStream.range(0, n)
                    .mapToDouble(j -> target(j) / (2 + j / 2 % 3))
                    .toArray();
        }

        ProblemBuilder withoutJacobian() {
            double[] targets = IntStream.range(0, n).mapToDouble(this::target).toArray();
            return Problem.builder(n)
                    .start(Arrays.stream(targets).map(t -> t / 2 + 0.2).toArray())
                    .minimize(x -> {
                        double sum = 0;
                        for (int j = 0; j < n; j++) {
                            sum += (x[j] - targets[j]) * (x[j] - targets[j]);
                        }
                        return sum;
                    })
                    .gradient((x, g) -> Arrays.setAll(g, j -> 2 * (x[j] - targets[j])))
                    .constraints(
                            filled(n / 2, 1),
                            filled(n / 2, 1),
                            (x, c) -> Arrays.setAll(c, i -> x[2 * i] * x[2 * i] + x[2 * i + 1] * x[2 * i + 1]))
                    .jacobianPattern(jacobianPattern());
        }

        ProblemBuilder withoutHessian() {
            return withoutJacobian().jacobian(jacobianPattern(), (x, values) -> Arrays.setAll(values, j -> 2 * x[j]));
        }

        ProblemBuilder exact() {
            return withoutHessian()
                    .hessian(
                            Sparsity.of(indices(), indices()),
                            (x, w, y, h) -> Arrays.setAll(h, j -> 2 * (w + y[j / 2])));
        }

        Sparsity jacobianPattern() {
            return Sparsity.of(IntStream.range(0, n).map(j -> j / 2).toArray(), indices());
        }

        private int[] indices() {
            return IntStream.range(0, n).toArray();
        }
    }
}
