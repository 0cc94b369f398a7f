package org.tandemopt.internal.method.primaldual;

import java.util.SplittableRandom;
import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;
import org.tandemopt.internal.form.StartingPoint;

/** Tells whether the rows are linear. Their violation is then convex, so a stationary point of it is its minimum. */
final class Linearity {
    private Linearity() {}

    /** Compares the rows at one distant, random point with their linearisation here. A flat row may be a plateau. */
    static boolean holds(State state) {
        StandardForm form = state.form;
        Point here = state.point();
        Point there = state.trial.point;
        Direction d = state.direction;
        SplittableRandom random = new SplittableRandom(1);
        Vectors.copy(here.v, there.v);
        for (int j = 0; j < form.n; j++) {
            double moved = here.v[j] + Math.max(1, Math.abs(here.v[j])) * random.nextDouble(-2, 2);
            there.v[j] = StartingPoint.pushedInside(form, j, moved, random.nextDouble(0.1, 0.4));
        }
        if (!form.evaluate(there)) {
            return false;
        }
        Vectors.addScaled(there.v, -1, here.v, d.dv);
        form.jacobianTimes(here, d.dv, d.dc);
        for (int i = 0; i < form.m; i++) {
            double change = there.rows[i] - here.rows[i];
            boolean isFlat = d.dc[i] == 0 && change == 0;
            if (isFlat || !(Math.abs(change - d.dc[i]) <= 1e-8 * Math.abs(change))) {
                return false;
            }
        }
        return true;
    }
}
