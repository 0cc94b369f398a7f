package org.tandemopt.internal.sensitivity;

import org.jspecify.annotations.Nullable;
import org.tandemopt.Problem;
import org.tandemopt.Solution;

/** Words the ways in which a solution can lack derivatives. */
public final class Refusal {
    private Refusal() {}

    /** Refuses all but an optimal solution of an ordinary problem. */
    public static void requireDifferentiable(@Nullable Solution solution) {
        if (solution == null) {
            throw because("there is no solution yet");
        }
        if (!solution.isOptimal()) {
            throw because("the last solve ended with " + solution.status());
        }
        Problem problem = solution.problem();
        if (problem.hasComplementarity() || problem.isVariationalInequality()) {
            throw because("complementarity rows and variational inequalities are not supported");
        }
        if (problem.hasJacobianProducts()) {
            throw because("the problem gives products with its Jacobian, but not the entries");
        }
    }

    public static IllegalStateException because(String reason) {
        return new IllegalStateException("no sensitivity: " + reason);
    }

    static IllegalStateException notIsolated() {
        return because("the solution is not an isolated optimum; the objective is flat or falls along a direction that"
                + " the active rows and bounds allow");
    }
}
