package org.tandemopt.internal.kkt;

import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;

/** The last step in x, and the change of the Lagrangian's gradient along it with the newest multipliers. */
final class SecantPair {
    /** Powell's damping keeps at least this share of the model's curvature along the step. */
    private static final double LEAST_CURVATURE = 0.2;

    final double[] step;
    final double[] change;

    private final StandardForm form;
    private final Point previous;
    private final double[] gradient;
    private boolean hasPrevious;

    SecantPair(StandardForm form) {
        this.form = form;
        step = new double[form.n];
        change = new double[form.n];
        previous = new Point(form);
        gradient = new double[form.size];
    }

    void reset() {
        hasPrevious = false;
    }

    /** Moves on to a point. Returns whether the pair then says anything about curvature. */
    boolean advance(Point point, double[] y) {
        boolean moved = false;
        if (hasPrevious) {
            previous.rho = point.rho;
            form.lagrangianGradient(previous, y, previous.lagrangianGradient);
            form.lagrangianGradient(point, y, gradient);
            for (int j = 0; j < form.n; j++) {
                step[j] = point.v[j] - previous.v[j];
                change[j] = form.isFixed(j) ? 0 : gradient[j] - previous.lagrangianGradient[j];
                moved |= Math.abs(step[j]) > 1e-14 * Math.abs(point.v[j]) + 1e-100;
            }
        }
        Vectors.copy(point.v, previous.v);
        Vectors.copy(point.gradient, previous.gradient);
        Vectors.copy(point.jacobian, previous.jacobian);
        hasPrevious = true;
        return moved && Double.isFinite(Vectors.dot(change, change));
    }

    /** Blends the change with the model's prediction of it, so that an update stays positive definite. */
    void damp(double[] predicted) {
        double modelled = Vectors.dot(step, predicted);
        double observed = Vectors.dot(step, change);
        if (observed < LEAST_CURVATURE * modelled) {
            double share = (1 - LEAST_CURVATURE) * modelled / (modelled - observed);
            Vectors.scale(share, change);
            Vectors.addScaled(change, 1 - share, predicted, change);
        }
    }
}
