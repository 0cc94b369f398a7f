package org.tandemopt.internal.sensitivity;

import org.tandemopt.internal.form.StandardForm;

/** A vector with a part for v and a part for the rows: a step in (v, y), or the right-hand side of one. */
final class Step {
    final double[] v;
    final double[] y;

    Step(StandardForm form) {
        v = new double[form.size];
        y = new double[form.m];
    }
}
