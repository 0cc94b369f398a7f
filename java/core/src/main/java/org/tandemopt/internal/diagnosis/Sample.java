package org.tandemopt.internal.diagnosis;

import java.util.Arrays;
import org.tandemopt.Evaluator;
import org.tandemopt.Problem;
import org.tandemopt.internal.Rows;
import org.tandemopt.internal.Vectors;

/** A problem's functions and first derivatives at one point within its bounds. */
public final class Sample {
    /** The relative distance within which a value counts as on its bound. */
    private static final double ON_BOUND = 1e-6;

    final Problem problem;
    final SparseRows pattern;
    final double[] x;
    final double objective;
    final double[] rows;
    final double[] gradient;

    /** By slot of the pattern. Derivatives by fixed variables are zero. */
    final double[] jacobian;

    /** Each row's largest derivative; not finite if any of them is not. */
    final double[] rowNorms;

    /** The evaluator must have first derivatives. */
    public Sample(Problem problem, Evaluator evaluator, double[] point) {
        this(
                problem,
                new SparseRows(problem.jacobianPattern(), problem.rowCount(), problem.variableCount()),
                evaluator,
                point);
    }

    private Sample(Problem problem, SparseRows pattern, Evaluator evaluator, double[] point) {
        this.problem = problem;
        this.pattern = pattern;
        x = new double[point.length];
        Arrays.setAll(x, j -> Vectors.clip(point[j], problem.lowerBound(j), problem.upperBound(j)));
        objective = evaluator.objective(x);
        rows = new double[problem.rowCount()];
        evaluator.constraints(x, rows);
        gradient = new double[x.length];
        evaluator.gradient(x, gradient);
        Arrays.setAll(gradient, j -> isFixed(j) ? 0 : gradient[j]);
        double[] entries = new double[problem.jacobianPattern().size()];
        if (!problem.hasJacobianProducts()) {
            evaluator.jacobian(x, entries);
        }
        jacobian = pattern.gather(entries);
        rowNorms = new double[rows.length];
        for (int slot = 0; slot < jacobian.length; slot++) {
            if (isFixed(pattern.columns[slot])) {
                jacobian[slot] = 0;
            }
            rowNorms[pattern.rows[slot]] = Math.max(rowNorms[pattern.rows[slot]], Math.abs(jacobian[slot]));
        }
    }

    /** The same problem at another point. */
    public Sample at(Evaluator evaluator, double[] point) {
        return Arrays.equals(x, point) ? this : new Sample(problem, pattern, evaluator, point);
    }

    boolean isFixed(int j) {
        return problem.lowerBound(j) == problem.upperBound(j);
    }

    /** Whether a row constrains the problem through its own bounds. */
    boolean isBounded(int i) {
        return problem.complementOf(i) < 0
                && (Double.isFinite(problem.rowLowerBound(i)) || Double.isFinite(problem.rowUpperBound(i)));
    }

    boolean isDefined(int i) {
        return Double.isFinite(rows[i]) && Double.isFinite(rowNorms[i]);
    }

    /** Whether a row is an equality, or on one of its bounds. */
    boolean isActive(int i) {
        double lower = problem.rowLowerBound(i);
        double upper = problem.rowUpperBound(i);
        return isBounded(i) && (lower == upper || isOn(rows[i], lower) || isOn(rows[i], upper));
    }

    double excess(int i) {
        return Rows.excess(problem, x, i, rows[i]);
    }

    /** Each variable's largest derivative among the rows that are bounded and defined. */
    double[] columnNorms() {
        double[] norms = new double[x.length];
        for (int i = 0; i < rows.length; i++) {
            if (isBounded(i) && isDefined(i)) {
                for (int slot = pattern.starts[i]; slot < pattern.starts[i + 1]; slot++) {
                    norms[pattern.columns[slot]] = Math.max(norms[pattern.columns[slot]], Math.abs(jacobian[slot]));
                }
            }
        }
        return norms;
    }

    static boolean isOn(double value, double bound) {
        return Double.isFinite(bound) && Math.abs(value - bound) <= ON_BOUND * Math.max(1, Math.abs(bound));
    }
}
