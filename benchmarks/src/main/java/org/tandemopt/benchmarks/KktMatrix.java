package org.tandemopt.benchmarks;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.tandemopt.Evaluator;
import org.tandemopt.Problem;
import org.tandemopt.Sparsity;
import org.tandemopt.linalg.SaddlePointMatrix;
import org.tandemopt.linalg.SymmetricMatrix;
import org.tandemopt.linalg.SymmetricPattern;

/** The KKT matrix of a problem at its start, for benchmarks of the factorisers alone. */
final class KktMatrix {
    private static final double PRIMAL_SHIFT = 1e-4;
    private static final double DUAL_SHIFT = 1e-8;

    private KktMatrix() {}

    static SaddlePointMatrix of(Problem problem) {
        int n = problem.variableCount();
        Sparsity hessian = problem.hessianPattern();
        Sparsity jacobian = problem.jacobianPattern();
        int[] rows = IntStream.concat(
                        IntStream.range(0, hessian.size()).map(hessian::row),
                        IntStream.range(0, jacobian.size()).map(k -> n + jacobian.row(k)))
                .toArray();
        int[] columns = IntStream.concat(
                        IntStream.range(0, hessian.size()).map(hessian::column),
                        IntStream.range(0, jacobian.size()).map(jacobian::column))
                .toArray();
        int[] slots = new int[rows.length];
        SaddlePointMatrix matrix =
                new SaddlePointMatrix(SymmetricPattern.of(n + problem.rowCount(), rows, columns, slots), n);
        addDerivatives(problem, slots, matrix.entries());
        for (int row = 0; row < matrix.size(); row++) {
            matrix.entries().add(matrix.pattern().diagonalSlot(row), row < n ? PRIMAL_SHIFT : -DUAL_SHIFT);
        }
        matrix.equilibrate();
        return matrix;
    }

    private static void addDerivatives(Problem problem, int[] slots, SymmetricMatrix entries) {
        double[] hessian = new double[problem.hessianPattern().size()];
        double[] jacobian = new double[problem.jacobianPattern().size()];
        double[] multipliers = new double[problem.rowCount()];
        Arrays.fill(multipliers, 1e-3);
        try (Evaluator evaluator = problem.newEvaluator(1)) {
            evaluator.hessian(problem.start(), 1, multipliers, hessian);
            evaluator.jacobian(problem.start(), jacobian);
        }
        entries.addAll(slots, 0, hessian, hessian.length);
        entries.addAll(slots, hessian.length, jacobian, jacobian.length);
    }
}
