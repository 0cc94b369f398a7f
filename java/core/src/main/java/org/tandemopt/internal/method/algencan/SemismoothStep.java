package org.tandemopt.internal.method.algencan;

import org.tandemopt.internal.form.Point;

/** Solves the Newton equations {@code V d = -Φ} of a {@link SemismoothSystem}. */
interface SemismoothStep {
    /**
     * Writes the step in x and y, for the point that the system measured last.
     *
     * @param damping 0 for Newton's step; more gives a shorter and safer one
     */
    void find(Point point, double damping, double[] direction);
}
