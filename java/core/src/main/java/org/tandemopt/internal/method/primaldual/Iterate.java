package org.tandemopt.internal.method.primaldual;

import org.tandemopt.internal.form.Point;

/** The point {@code w = (v, y, z)}, with the distances t to its bounds. */
final class Iterate {
    final Point point;
    double[] t = {};
    double[] z = {};

    Iterate(Point point) {
        this.point = point;
    }

    void fit(Bounds bounds) {
        t = bounds.fit(t);
        z = bounds.fit(z);
    }
}
