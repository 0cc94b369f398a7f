package org.tandemopt.internal;

import org.tandemopt.Iteration;

/** The {@link Iteration} that solvers report. */
public record IterationRecord(
        int number,
        Kind kind,
        double objective,
        double primalInfeasibility,
        double dualInfeasibility,
        double complementarity,
        double barrier,
        double penalty,
        double objectiveWeight,
        double stepNorm,
        double shift,
        double primalStepLength,
        double dualStepLength,
        int trials,
        double seconds)
        implements Iteration {}
