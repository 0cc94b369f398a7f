package org.tandemopt.internal.method.gillrobinson;

import java.util.Arrays;
import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;

/**
 * The term {@code ξ |c̄|₁} of {@code pdl1lcl}, where c̄ linearises c at an anchor, as a method of multipliers smooths it:
 *
 * <pre>
 * w'c̄ - δ |w - w̄|²/2      w = w̄ + c̄/δ, clipped to [-ξ, ξ]
 * </pre>
 *
 * <p>It is convex, with gradient {@code K'w} for the anchor's Jacobian K. The elastic variables are eliminated.
 */
final class ElasticRows {
    private static final int BISECTIONS = 40;

    /** Holds v, c and K. Its objective has no weight, so the gradient of its Lagrangian is a product with K'. */
    final Point anchor;

    /** w, as of the last {@link #evaluate}. */
    final double[] multipliers;

    private final StandardForm form;
    private final double[] centers;
    private final double[] residuals;
    private final double[] offset;
    private final double[] rates;
    private double weight;
    private double delta = 1;

    ElasticRows(StandardForm form) {
        this.form = form;
        anchor = new Point(form);
        anchor.rho = 0;
        multipliers = new double[form.m];
        centers = new double[form.m];
        residuals = new double[form.m];
        offset = new double[form.size];
        rates = new double[form.m];
    }

    /** Sets the anchor, ξ and δ, and clears w̄. */
    void linearizeAt(Point point, double xi, double newDelta) {
        Vectors.copy(point.v, anchor.v);
        Vectors.copy(point.c, anchor.c);
        Vectors.copy(point.jacobian, anchor.jacobian);
        Arrays.fill(centers, 0);
        weight = xi;
        delta = newDelta;
    }

    /** Updates w, and returns the term's value. */
    double evaluate(Point point) {
        Vectors.addScaled(point.v, -1, anchor.v, offset);
        form.jacobianTimes(anchor, offset, residuals);
        double value = 0;
        for (int i = 0; i < form.m; i++) {
            residuals[i] += anchor.c[i];
            multipliers[i] = multiplier(i, residuals[i]);
            double move = multipliers[i] - centers[i];
            value += multipliers[i] * residuals[i] - delta * move * move / 2;
        }
        return value;
    }

    /** Moves w̄ to w. Returns how far the elastic rows were from holding. */
    double recenter() {
        double residual = delta * Vectors.distance(multipliers, centers);
        Vectors.copy(multipliers, centers);
        return residual;
    }

    /** The term's second derivative by an entry of c̄. */
    double stiffness(int i) {
        return Math.abs(multipliers[i]) < weight ? 1 / delta : 0;
    }

    /** The move of a slack after which w cancels another multiplier, which falls at this rate as the slack rises. */
    double balancingMove(int i, double other, double rate) {
        double move = (other + centers[i] + residuals[i] / delta) / (rate + 1 / delta);
        return Vectors.clip(move, (other - weight) / rate, (other + weight) / rate);
    }

    /** Adds the term's gradient. */
    void addGradient(double[] gradient) {
        form.lagrangianGradient(anchor, multipliers, anchor.lagrangianGradient);
        Vectors.addScaled(gradient, 1, anchor.lagrangianGradient, gradient);
    }

    /** The term's derivative along a step, which {@link #bestLength} then refers to. */
    double slope(double[] step) {
        form.jacobianTimes(anchor, step, rates);
        return Vectors.dot(multipliers, rates);
    }

    /**
     * The share of a Newton step that minimises its model once this term's kinks are counted. Halving would jump over
     * the narrow range in which a row is stiff.
     *
     * @param slope the derivative of the whole objective along the step
     */
    double bestLength(double slope) {
        double otherCurvature = -slope;
        for (int i = 0; i < form.m; i++) {
            otherCurvature -= stiffness(i) * rates[i] * rates[i];
        }
        otherCurvature = Math.max(0, otherCurvature);
        if (slope + otherCurvature + slopeChange(1) <= -slope / 2) {
            return 1;
        }
        double low = 0;
        double high = 1;
        for (int k = 0; k < BISECTIONS; k++) {
            double middle = (low + high) / 2;
            if (slope + middle * otherCurvature + slopeChange(middle) > 0) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return high;
    }

    private double slopeChange(double length) {
        double change = 0;
        for (int i = 0; i < form.m; i++) {
            change += (multiplier(i, residuals[i] + length * rates[i]) - multipliers[i]) * rates[i];
        }
        return change;
    }

    private double multiplier(int i, double residual) {
        return Vectors.clip(centers[i] + residual / delta, -weight, weight);
    }
}
