package org.tandemopt.internal.method.primaldual.auto;

/** The rules that {@code auto} adds to the shared loop. Each can be switched off, to measure what it gains. */
enum Rule {
    PENALTY_BY_SIZE,
    LOOSE_START,
    PENALTY_RELAXATION,

    BARRIER_CEILING,
    BARRIER_BY_PROGRESS,
    BARRIER_HOLD,
    CORRECTOR,
    CENTRALITY_CORRECTORS,
    JAM,
    DAMPING,
    RELATIVE_SHIFT,
    SHIFT_FLOOR,
    DRIFT,
    SINGULARITY,
    STEP_CAP,
    MULTIPLIER_CAP,
    PROJECTED_STEP,
    PROJECTED_DUALS,
    PLATEAU,
    BELOW_NOISE,
    EXTENSION,
    SLACK_RESET,
    SECOND_ORDER_CORRECTION,
    FILTER,
    RESIDUAL_TEST,
    CONTRACTION,
    MERIT_CURVATURE,
    CHORD_STEPS,

    SADDLE_ESCAPE
}
