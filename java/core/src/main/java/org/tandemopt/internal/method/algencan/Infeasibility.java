package org.tandemopt.internal.method.algencan;

import java.util.Arrays;
import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;

/** Tells whether a point is stationary in the box for the sum of the squared violations. */
final class Infeasibility {
    private static final double TOLERANCE = 1e-6;

    private final AugmentedLagrangian lagrangian;
    private final StandardForm form;
    private final double[] violations;
    private final double[] gradient;

    Infeasibility(AugmentedLagrangian lagrangian) {
        this.lagrangian = lagrangian;
        form = lagrangian.form;
        violations = new double[form.m];
        gradient = new double[form.n];
    }

    /** Weights each square by its row's penalty. */
    boolean isStationary(Point point) {
        for (int i = 0; i < form.m; i++) {
            double nearest = Vectors.clip(point.rows[i], form.lower[form.n + i], form.upper[form.n + i]);
            violations[i] = lagrangian.penalties[i] * (point.rows[i] - nearest);
        }
        Vectors.scale(1 / Vectors.norm(violations), violations);
        Arrays.fill(gradient, 0);
        form.addJacobianTransposeTimes(point, violations, gradient);
        for (int j = 0; j < form.n; j++) {
            if (!(Math.abs(lagrangian.projectedDescent(point, j, gradient[j])) <= TOLERANCE)) {
                return false;
            }
        }
        return true;
    }
}
