package org.tandemopt.internal;

import org.tandemopt.Status;

/** Thrown from below a method when the solve cannot go on; the solver turns it into a status with the best point. */
public final class SolveAborted extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final Status status;

    public SolveAborted(Status status, String message) {
        super(message);
        this.status = status;
    }

    public Status status() {
        return status;
    }
}
