package org.tandemopt.internal.multistart;

import org.jspecify.annotations.Nullable;
import org.tandemopt.Evaluator;
import org.tandemopt.Problem;
import org.tandemopt.internal.Failures;
import org.tandemopt.internal.Rows;
import org.tandemopt.internal.Vectors;

/** Tells whether two optimal points lie in one flat optimum: the points between them are feasible and no worse. */
final class Plateau implements AutoCloseable {
    private static final int PROBES = 8;

    /** Its multiples spread evenly, yet miss the optima that a periodic function has between two others. */
    private static final double GOLDEN_SECTION = (Math.sqrt(5) - 1) / 2;

    private static final double ROUNDING = 1e-13;

    private final Problem problem;
    private final double tolerance;
    private final double[] rows;
    private @Nullable Evaluator evaluator;

    Plateau(Problem problem, double tolerance) {
        this.problem = problem;
        this.tolerance = tolerance;
        rows = new double[problem.rowCount()];
    }

    boolean joins(Cluster a, Cluster b) {
        // A variational inequality has no objective that could rise between two solutions.
        if (problem.isVariationalInequality()) {
            return false;
        }
        try {
            if (evaluator == null) {
                evaluator = problem.newEvaluator(1);
            }
            return isLevel(evaluator, a, b);
        } catch (Throwable e) {
            Failures.rethrowIfFatal(e);
            // A callback that refuses a point between them keeps the two apart, and may be left in any state.
            close();
            return false;
        }
    }

    private boolean isLevel(Evaluator functions, Cluster a, Cluster b) {
        double sense = problem.maximizes() ? -1 : 1;
        double worse = Math.max(sense * a.objective(), sense * b.objective());
        double highest = worse + ROUNDING * Math.max(1, Math.abs(worse));
        double allowed = tolerance + Math.max(violation(functions, a.values()), violation(functions, b.values()));
        double[] x = new double[problem.variableCount()];
        for (int probe = 1; probe <= PROBES; probe++) {
            double share = probe * GOLDEN_SECTION % 1;
            for (int j = 0; j < x.length; j++) {
                double between = a.values()[j] + share * (b.values()[j] - a.values()[j]);
                x[j] = Vectors.clip(between, problem.lowerBound(j), problem.upperBound(j));
            }
            if (!(sense * functions.objective(x) <= highest && violation(functions, x) <= allowed)) {
                return false;
            }
        }
        return true;
    }

    private double violation(Evaluator functions, double[] x) {
        functions.constraints(x, rows);
        double largest = 0;
        for (int i = 0; i < rows.length; i++) {
            double excess = Math.abs(Rows.excess(problem, x, i, rows[i]));
            largest = Math.max(largest, excess - ROUNDING * Math.abs(rows[i]));
        }
        return largest;
    }

    @Override
    public void close() {
        Evaluator used = evaluator;
        evaluator = null;
        if (used != null) {
            used.close();
        }
    }
}
