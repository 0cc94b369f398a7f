package org.tandemopt.internal.method.algencan;

import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;

/**
 * The subproblem of a variational inequality as equations Φ = 0 in x and y. Each variable is complementary to its entry
 * of {@code F + J'y}, and each slack {@code rows - (y - λ)/ρ} to {@code -y}, through the Fischer-Burmeister function.
 * Keeping y as an unknown keeps {@code J'ρJ} out of the derivative, which is
 *
 * <pre>
 * V = diag(diagonal) + diag(coupling) [ W  J'; -J  0 ]
 * </pre>
 */
final class SemismoothSystem {
    /** Both partial derivatives at the kink. */
    private static final double AT_KINK = 1 - Math.sqrt(0.5);

    final StandardForm form;

    /** Φ, at the point measured last. */
    final double[] residual;

    final double[] diagonal;
    final double[] coupling;

    private final AugmentedLagrangian lagrangian;

    SemismoothSystem(AugmentedLagrangian lagrangian) {
        this.lagrangian = lagrangian;
        form = lagrangian.form;
        residual = new double[form.size];
        diagonal = new double[form.size];
        coupling = new double[form.size];
    }

    /** Evaluates the problem at x and y, and returns {@code |Φ|²}, or infinity if it is not defined there. */
    double evaluate(Point point) {
        return form.evaluate(point) && lagrangian.differentiate(point) ? measure(point) : Double.POSITIVE_INFINITY;
    }

    /** Sets Φ, V's diagonals, the slacks and c from a current Lagrangian gradient, and returns {@code |Φ|²}. */
    double measure(Point point) {
        for (int j = 0; j < form.n; j++) {
            complement(j, point.v[j], point.lagrangianGradient[j]);
        }
        for (int i = 0; i < form.m; i++) {
            int j = form.n + i;
            double penalty = lagrangian.penalties[i];
            double slack = point.rows[i] - (point.y[i] - lagrangian.estimates[i]) / penalty;
            complement(j, slack, -point.y[i]);
            // With the row's sign changed, V is positive semidefinite where F is monotone.
            double bySlack = diagonal[j];
            residual[j] = -residual[j];
            diagonal[j] = bySlack / penalty + coupling[j];
            coupling[j] = bySlack;
            point.v[j] = Vectors.clip(slack, form.lower[j], form.upper[j]);
        }
        form.updateResidual(point);
        return Vectors.dot(residual, residual);
    }

    /** Sets entry j of Φ, and its derivatives by the value and by the force. */
    private void complement(int j, double value, double force) {
        boolean fixed = form.isFixed(j);
        residual[j] = fixed ? value - form.lower[j] : force;
        diagonal[j] = fixed ? 1 : 0;
        coupling[j] = fixed ? 0 : 1;
        if (!fixed && form.upper[j] < Double.POSITIVE_INFINITY) {
            applyBound(j, form.upper[j] - value, -1);
        }
        if (!fixed && form.lower[j] > Double.NEGATIVE_INFINITY) {
            applyBound(j, value - form.lower[j], 1);
        }
    }

    /** Replaces t by {@code side φ(gap, side t)}, where {@code φ(a, b) = a + b - √(a² + b²)}. */
    private void applyBound(int j, double gap, int side) {
        double force = side * residual[j];
        double length = Math.sqrt(gap * gap + force * force);
        double byGap = length == 0 ? AT_KINK : 1 - gap / length;
        double byForce = length == 0 ? AT_KINK : 1 - force / length;
        double sum = gap + force;
        residual[j] = side * (sum > 0 ? 2 * gap * force / (sum + length) : sum - length);
        diagonal[j] = byGap + byForce * diagonal[j];
        coupling[j] *= byForce;
    }
}
