package org.tandemopt;

import java.time.Duration;

/**
 * Where one solve's time went.
 *
 * <p>Users must not implement this interface, since later releases may add methods to it.
 */
public interface Statistics {
    /** A kind of work that is timed and counted. */
    enum Work {
        /** Evaluations of the objective and the rows. */
        FUNCTIONS,
        /** Evaluations of the gradient and the Jacobian. */
        FIRST_DERIVATIVES,
        /** Evaluations of the Hessian of the Lagrangian. */
        HESSIAN,
        /** Orderings and symbolic analyses of the KKT matrix. */
        ANALYSIS,
        /** Numerical factorisations. */
        FACTORIZATION,
        /** Back-solves, with their refinement. */
        BACK_SOLVE
    }

    /** Returns the wall time of the whole solve. */
    Duration totalTime();

    /** Returns the wall time spent on one kind of work. */
    Duration time(Work work);

    /** Returns how often one kind of work was done. */
    long count(Work work);

    /** Returns the name of the factoriser that was used last, or {@code none}. */
    String linearSolver();
}
