package org.tandemopt.internal.method.gillrobinson;

import org.tandemopt.internal.method.Workspace;
import org.tandemopt.internal.method.gillrobinson.SubproblemSolver.Outcome;

/** The method {@code pdbcl}, whose subproblems have bounds only. Their tolerance ω follows LANCELOT's schedule. */
public final class BoundConstrained extends SubproblemMethod {
    private double tolerance;

    public BoundConstrained(Workspace workspace) {
        super(workspace, null);
    }

    @Override
    void begin() {
        tolerance = subproblem.sigma;
    }

    @Override
    Outcome solveSubproblem() {
        return solver.minimize(tolerance);
    }

    @Override
    void afterSuccess() {
        tolerance *= subproblem.sigma;
    }

    @Override
    void afterFailure() {
        tolerance = subproblem.sigma;
    }
}
