package org.tandemopt.benchmarks;

import java.util.Random;
import org.tandemopt.Evaluator;
import org.tandemopt.Problem;

/** The three steps in which a solver evaluates a problem at a point. Each reuses the work of those before it. */
final class Evaluation implements AutoCloseable {
    private final Evaluator evaluator;
    private final double[] x;
    private final double[] weights;
    private final double[] rows;
    private final double[] gradient;
    private final double[] jacobian;
    private final double[] hessian;

    Evaluation(Problem problem, int threads) {
        evaluator = problem.newEvaluator(threads);
        Random random = new Random(1);
        x = problem.start();
        for (int j = 0; j < x.length; j++) {
            x[j] += 0.1 * random.nextDouble();
        }
        weights = random.doubles(problem.rowCount(), -1, 1).toArray();
        rows = new double[weights.length];
        gradient = new double[x.length];
        jacobian = new double[problem.jacobianPattern().size()];
        hessian = new double[problem.hessianPattern().size()];
    }

    double valuesAtNewPoint() {
        x[0] = Math.nextUp(x[0]);
        evaluator.constraints(x, rows);
        return evaluator.objective(x);
    }

    double[] firstDerivatives() {
        evaluator.gradient(x, gradient);
        evaluator.jacobian(x, jacobian);
        return jacobian;
    }

    double[] hessian() {
        evaluator.hessian(x, 1, weights, hessian);
        return hessian;
    }

    @Override
    public void close() {
        evaluator.close();
    }
}
