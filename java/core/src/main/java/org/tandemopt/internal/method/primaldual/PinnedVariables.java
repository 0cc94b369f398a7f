package org.tandemopt.internal.method.primaldual;

import java.util.Arrays;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;

/**
 * The variables that an equality of their own holds on one of their bounds, as {@code v[0] = 0} does with {@code v ≥
 * 0}. Such a problem has no interior, so a barrier would drive the row's multiplier to infinity. The variable is held
 * on the bound instead, and its row gets the multiplier that balances it.
 */
final class PinnedVariables {
    private static final int NONE = -1;
    private static final int MANY = -2;

    private final StandardForm form;

    /** The Jacobian entries of the equalities that have just one, with those that pin a variable first. */
    private final int[] entries;

    private final int[] onlyEntry;
    private int count;

    PinnedVariables(StandardForm form) {
        this.form = form;
        onlyEntry = new int[form.m];
        Arrays.fill(onlyEntry, NONE);
        int singletons = 0;
        for (int k = 0; k < form.jacobianRows.length; k++) {
            int i = form.jacobianRows[k];
            singletons += onlyEntry[i] == NONE ? 1 : onlyEntry[i] == MANY ? 0 : -1;
            onlyEntry[i] = onlyEntry[i] == NONE ? k : MANY;
        }
        entries = new int[singletons];
    }

    /** Puts the variables on their bounds and marks them as held, if their rows then hold and all stays finite. */
    void pin(Point point, Point spare, boolean[] held) {
        System.arraycopy(point.v, 0, spare.v, 0, form.size);
        count = 0;
        for (int i = 0; i < form.m; i++) {
            int k = onlyEntry[i];
            if (k >= 0 && form.isFixed(form.n + i) && !held[form.jacobianColumns[k]]) {
                int j = form.jacobianColumns[k];
                double root = point.v[j] - point.c[i] / point.jacobian[k];
                double bound = root - form.lower[j] < form.upper[j] - root ? form.lower[j] : form.upper[j];
                if (Double.isFinite(bound) && Math.abs(root - bound) <= 1e-12 * (1 + Math.abs(point.v[j]))) {
                    spare.v[j] = bound;
                    entries[count++] = k;
                }
            }
        }
        if (count == 0 || !(form.evaluate(spare) && form.differentiate(spare) && rowsHold(spare))) {
            count = 0;
            return;
        }
        for (int at = 0; at < count; at++) {
            int j = form.jacobianColumns[entries[at]];
            held[j] = true;
            point.v[j] = spare.v[j];
        }
        form.evaluate(point);
        form.differentiate(point);
        form.updateLagrangian(point);
    }

    private boolean rowsHold(Point point) {
        for (int at = 0; at < count; at++) {
            if (point.c[form.jacobianRows[entries[at]]] != 0 || point.jacobian[entries[at]] == 0) {
                return false;
            }
        }
        return true;
    }

    /** Sets y and λ of the pinning rows so that the Lagrangian is stationary in their variables. */
    void balance(Point point, double[] lambda) {
        for (int at = 0; at < count; at++) {
            int k = entries[at];
            int i = form.jacobianRows[k];
            int j = form.jacobianColumns[k];
            point.y[i] -= point.lagrangianGradient[j] / point.jacobian[k];
            point.lagrangianGradient[j] = 0;
            point.lagrangianGradient[form.n + i] = -point.y[i];
            lambda[i] = point.y[i];
        }
    }
}
