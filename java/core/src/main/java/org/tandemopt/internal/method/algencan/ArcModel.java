package org.tandemopt.internal.method.algencan;

import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;

/**
 * L between an iterate and a rejected trial, from a parabola for f and one for each row. Unlike a parabola for L itself
 * it knows where inequalities become active, and its minimum lies just past them, so the next Newton step sees them.
 */
final class ArcModel {
    private static final int BISECTIONS = 30;

    private final AugmentedLagrangian lagrangian;
    private final StandardForm form;
    private final double[] rowSlopes;

    ArcModel(AugmentedLagrangian lagrangian) {
        this.lagrangian = lagrangian;
        form = lagrangian.form;
        rowSlopes = new double[form.m];
    }

    /** The share of the way to the trial at which the model has a minimum, for an arc that sets out along a tangent. */
    double minimizer(Point point, double[] tangent, Point trial) {
        form.jacobianTimes(point, tangent, rowSlopes);
        double objectiveSlope = Vectors.dot(point.gradient, tangent);
        double falling = 0;
        double rising = 1;
        for (int k = 0; k < BISECTIONS; k++) {
            double t = (falling + rising) / 2;
            double slope = objectiveSlope + 2 * t * (trial.f - point.f - objectiveSlope);
            if (slope + penaltySlope(point, trial, t) < 0) {
                falling = t;
            } else {
                rising = t;
            }
        }
        return rising;
    }

    private double penaltySlope(Point point, Point trial, double t) {
        double sum = 0;
        for (int i = 0; i < form.m; i++) {
            double bend = trial.rows[i] - point.rows[i] - rowSlopes[i];
            double row = point.rows[i] + t * (rowSlopes[i] + t * bend);
            sum += lagrangian.multiplierAt(i, row) * (rowSlopes[i] + 2 * t * bend);
        }
        return sum;
    }
}
