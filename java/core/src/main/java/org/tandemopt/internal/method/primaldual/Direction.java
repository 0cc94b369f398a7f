package org.tandemopt.internal.method.primaldual;

import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.StandardForm;

/** A step in w. */
final class Direction {
    final double[] dv;
    final double[] dy;

    /** The linear change of c, which is J dv. */
    final double[] dc;

    double[] dz = {};

    /** The fraction of dv that reaches the boundary; it may be infinite. */
    double primalReach;

    /** The same for dz. */
    double dualReach;

    Direction(StandardForm form) {
        dv = new double[form.size];
        dy = new double[form.m];
        dc = new double[form.m];
    }

    void copy(Direction other) {
        Vectors.copy(other.dv, dv);
        Vectors.copy(other.dy, dy);
        Vectors.copy(other.dc, dc);
        Vectors.copy(other.dz, dz);
        primalReach = other.primalReach;
        dualReach = other.dualReach;
    }

    double primalLength(double tau) {
        return Math.min(1, tau * primalReach);
    }

    double dualLength(double tau) {
        return Math.min(1, tau * dualReach);
    }

    /** The fraction to the boundary of v and z together. */
    double length(double tau) {
        return Math.min(primalLength(tau), dualLength(tau));
    }
}
