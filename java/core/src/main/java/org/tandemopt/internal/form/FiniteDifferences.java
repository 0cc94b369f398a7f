package org.tandemopt.internal.form;

import org.jspecify.annotations.Nullable;
import org.tandemopt.Evaluator;
import org.tandemopt.Problem;
import org.tandemopt.Sparsity;

/** Supplies the first derivatives that a problem lacks, without evaluating it outside its bounds. */
public final class FiniteDifferences implements Evaluator {
    private final Evaluator inner;
    private final @Nullable DifferenceMatrix gradient;
    private final @Nullable DifferenceMatrix jacobian;
    private Problem problem;

    private FiniteDifferences(Problem problem, Evaluator inner) {
        this.problem = problem;
        this.inner = inner;
        int n = problem.variableCount();
        gradient = problem.hasGradient()
                ? null
                : new DifferenceMatrix((x, value) -> value[0] = inner.objective(x), Sparsity.dense(1, n), 1, n);
        jacobian = problem.hasJacobian()
                ? null
                : new DifferenceMatrix(inner::constraints, problem.jacobianPattern(), problem.rowCount(), n);
    }

    /**
     * Returns an evaluator with a gradient and a Jacobian. Given one that it returned before, it only takes over the
     * problem's bounds, at no cost.
     */
    public static Evaluator complete(Problem problem, Evaluator evaluator) {
        if (evaluator instanceof FiniteDifferences completed) {
            completed.problem = problem;
            return completed;
        }
        return problem.hasGradient() && problem.hasJacobian() ? evaluator : new FiniteDifferences(problem, evaluator);
    }

    @Override
    public void gradient(double[] x, double[] values) {
        if (gradient == null) {
            inner.gradient(x, values);
        } else {
            gradient.evaluate(problem, x, values);
        }
    }

    @Override
    public void jacobian(double[] x, double[] values) {
        if (jacobian == null) {
            inner.jacobian(x, values);
        } else {
            jacobian.evaluate(problem, x, values);
        }
    }

    @Override
    public double objective(double[] x) {
        return inner.objective(x);
    }

    @Override
    public void constraints(double[] x, double[] values) {
        inner.constraints(x, values);
    }

    @Override
    public void hessian(double[] x, double objectiveWeight, double[] rowWeights, double[] values) {
        inner.hessian(x, objectiveWeight, rowWeights, values);
    }

    @Override
    public void jacobianTimes(double[] x, double[] vector, double[] product) {
        inner.jacobianTimes(x, vector, product);
    }

    @Override
    public void jacobianTransposeTimes(double[] x, double[] vector, double[] product) {
        inner.jacobianTransposeTimes(x, vector, product);
    }

    @Override
    public void hessianTimes(
            double[] x, double objectiveWeight, double[] rowWeights, double[] vector, double[] product) {
        inner.hessianTimes(x, objectiveWeight, rowWeights, vector, product);
    }

    @Override
    public void setParameters(double[] values) {
        inner.setParameters(values);
    }

    @Override
    public String explainNonFinite(double[] x, int row) {
        return inner.explainNonFinite(x, row);
    }

    @Override
    public void close() {
        inner.close();
    }
}
