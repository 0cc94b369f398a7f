package org.tandemopt.internal.kkt;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.Example;
import org.tandemopt.Options;
import org.tandemopt.linalg.TestMatrix;

class JavaFactorizerTest extends FactorizerContract {
    @Override
    protected Options.LinearSolver solver() {
        return Options.LinearSolver.JAVA;
    }

    /** No row but two has a variable to pair with, so delaying the others would make one dense front of them all. */
    @Example
    void solvesFarMoreRowsThanVariablesUnderASmallShift() {
        int rows = 10_000;
        TestMatrix matrix = new TestMatrix(2, rows).add(0, 0, 1).add(1, 1, 1);
        for (int i = 0; i < rows; i++) {
            matrix.add(2 + i, 0, Math.sin(i)).add(2 + i, 1, Math.cos(i)).add(2 + i, 2 + i, -1e-9);
        }
        double[] rhs = matrix.times(matrix.randomVector(1));
        double[] solution = new double[rhs.length];
        try (LinearSystem system = filled(matrix)) {
            assertThat(system.factorize()).isEqualTo(LinearSystem.Verdict.EXPECTED);
            assertThat(system.solve(rhs, solution)).isTrue();
            assertThat(matrix.backwardError(rhs, solution)).isLessThan(1e-6);
        }
    }
}
