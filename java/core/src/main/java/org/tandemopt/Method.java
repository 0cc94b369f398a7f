package org.tandemopt;

/** The algorithms. The manual's page on methods says which to pick when. */
public enum Method {
    /** The default: a primal-dual augmented Lagrangian interior method that combines the next six. */
    AUTO,
    /** The primal-dual augmented Lagrangian method of Armand and Omheni, which converges quadratically. */
    AL,
    /** The variant of {@link #AL} that keeps its penalty on good steps, and converges linearly. */
    AL_LIN,
    /** The primal-dual quadratic penalty method of Armand, Benoist, Omheni and Pateloup. */
    QP,
    /** {@link #QP} with a slower schedule for the penalty. */
    QP2,
    /** Tran's method with fast detection of infeasibility. */
    ID,
    /** Tran's regularised methods, for problems without second-order sufficiency or a constraint qualification. */
    REG,
    /** Gill and Robinson's method with bound-constrained subproblems. */
    PDBCL,
    /** Gill and Robinson's method with linearly constrained ℓ1 subproblems. */
    PDL1LCL,
    /** Gill and Robinson's regularised SQP method, which ends exactly on its bounds and restarts well. */
    PDSQP,
    /** The safeguarded, matrix-free augmented Lagrangian method of Andreani, Birgin, Martínez and Schuverdt. */
    ALGENCAN
}
