package org.tandemopt.internal.method;

import org.tandemopt.Iteration;

/** A method's part of an {@link Iteration}, which says what each field means. One is reused for every step. */
public final class StepRecord {
    public Iteration.Kind kind = Iteration.Kind.START;
    public double barrier;
    public double penalty;
    public double stepNorm;
    public double shift;
    public double primalStepLength;
    public double dualStepLength;
    public int trials;

    public void clear() {
        kind = Iteration.Kind.START;
        barrier = 0;
        penalty = 0;
        stepNorm = 0;
        shift = 0;
        primalStepLength = 0;
        dualStepLength = 0;
        trials = 0;
    }
}
