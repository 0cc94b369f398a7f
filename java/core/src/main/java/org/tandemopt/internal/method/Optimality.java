package org.tandemopt.internal.method;

import java.util.Arrays;
import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.Scaling;
import org.tandemopt.internal.form.StandardForm;

/**
 * Measures the first-order conditions in the user's units, from x and y alone. It trusts neither a method's slacks nor
 * its bound multipliers: a bound's multiplier is whatever is left of the Lagrangian's gradient, and it is wrong either
 * by its size or by its product with the distance to the bound, whichever is less.
 */
public final class Optimality {
    /** A row's derivatives and multipliers widen the tolerances only beyond this size. */
    private static final double ORDINARY_SIZE = 100;

    /** Beyond this size, a slope counts by what a relative change of its variable would gain. */
    private static final double LARGE_VARIABLE = 1e4;

    /** The objective's error is the sum of several products, so each is held this much tighter than it. */
    private static final double MARGIN_OF_PRODUCTS = 10;

    private static final double ROUNDING = 4 * Math.ulp(1.0);

    private final StandardForm form;
    private double[] terms = {};

    private double violation;
    private double relativeViolation;
    private double dualInfeasibility;
    private double complementarity;
    private double stationarityError;
    private double gradientNorm;
    private double objectiveScale = 1;
    private double dualScale = 1;
    private double complementarityScale = 1;

    public Optimality(StandardForm form) {
        this.form = form;
    }

    /** Measures a point whose functions, derivatives and Lagrangian gradient are current. */
    public void measure(Point point) {
        measureRows(point);
        dualInfeasibility = 0;
        complementarity = 0;
        stationarityError = 0;
        double unit = point.rho * Math.abs(form.scaling.objective());
        double objective = Math.abs(point.f / form.scaling.objective());
        measureScales(point, unit, objective);
        if (gradientNorm == 0) {
            return;
        }
        if (!(unit > 0)) {
            stationarityError = Double.POSITIVE_INFINITY;
            return;
        }
        double reachWeight = 1 / (LARGE_VARIABLE * Math.max(dualScale, objective));
        for (int j = 0; j < form.size; j++) {
            if (!form.isFixed(j)) {
                boolean isRow = j >= form.n;
                double factor = isRow ? form.scaling.row(j - form.n) : form.scaling.variable(j);
                double value = isRow ? point.rows[j - form.n] : point.v[j];
                double slope = point.lagrangianGradient[j];
                double distance = slope > 0 ? value - form.lower[j] : form.upper[j] - value;
                double gap = Math.max(0, distance - ROUNDING * Math.abs(value)) / factor;
                double reach = isRow ? point.rowNorms[j - form.n] / dualScale : reachWeight * Math.abs(value) / factor;
                addMisfit(Math.abs(slope) * factor / unit, gap, Math.max(1 / slopeScale(j, factor / unit), reach));
            }
        }
    }

    private void addMisfit(double multiplier, double gap, double weight) {
        double error;
        if (gap < weight * complementarityScale) {
            complementarity = Math.max(complementarity, multiplier * gap);
            error = multiplier * gap / complementarityScale;
        } else {
            dualInfeasibility = Math.max(dualInfeasibility, multiplier);
            error = multiplier * weight;
        }
        stationarityError = Math.max(stationarityError, error);
    }

    private void measureRows(Point point) {
        violation = 0;
        relativeViolation = 0;
        for (int i = 0; i < form.m; i++) {
            double excess = excess(point, i);
            if (!(excess <= relativeViolation)) {
                violation = Math.max(violation, excess);
                relativeViolation = Math.max(relativeViolation, excess / rowScale(point, i));
            }
        }
    }

    private void measureScales(Point point, double unit, double objective) {
        Scaling scaling = form.scaling;
        double largestSlope = 0;
        for (int j = 0; j < form.n; j++) {
            double slope = Math.abs(point.gradient[j]) * scaling.variable(j);
            if (slope > largestSlope && !form.isFixed(j)) {
                largestSlope = slope;
            }
        }
        gradientNorm = largestSlope / Math.abs(scaling.objective());
        double largestDual = 0;
        for (int i = 0; i < form.m; i++) {
            double dual = Math.abs(point.y[i]) * scaling.row(i);
            largestDual = dual > largestDual ? dual : largestDual;
        }
        objectiveScale = Math.max(1, gradientNorm);
        dualScale = unit > 0 ? Math.max(objectiveScale, largestDual / unit / ORDINARY_SIZE) : objectiveScale;
        complementarityScale = Math.max(1, Math.min(dualScale, objective) / MARGIN_OF_PRODUCTS);
        if (dualScale > objectiveScale) {
            measureTerms(point);
        }
    }

    /** A large multiplier excuses the rounding in the variables of its own row, and in no others. */
    private void measureTerms(Point point) {
        if (terms.length == 0) {
            terms = new double[form.size];
        }
        Arrays.fill(terms, 0);
        for (int k = 0; k < point.jacobian.length; k++) {
            terms[form.jacobianColumns[k]] += Math.abs(point.jacobian[k] * point.y[form.jacobianRows[k]]);
        }
    }

    private double slopeScale(int j, double toUserUnits) {
        if (dualScale == objectiveScale) {
            return dualScale;
        }
        return Vectors.clip(terms[j] * toUserUnits / ORDINARY_SIZE, objectiveScale, dualScale);
    }

    /** How far a row lies outside its bounds, in the user's units. */
    public double excess(Point point, int i) {
        double below = form.lower[form.n + i] - point.rows[i];
        double above = point.rows[i] - form.upper[form.n + i];
        return below <= 0 && above <= 0 ? 0 : Math.max(below, above) / form.scaling.row(i);
    }

    /** What a violated row's excess is measured against: its bound, or its derivatives if they are large. */
    public double rowScale(Point point, int i) {
        double bound = point.rows[i] < form.lower[form.n + i] ? form.lower[form.n + i] : form.upper[form.n + i];
        return Math.max(Math.max(1, Math.abs(bound) / form.scaling.row(i)), point.rowNorms[i] / ORDINARY_SIZE);
    }

    /** The relative error that the tolerances are compared with. */
    public double error() {
        return Math.max(relativeViolation, stationarityError);
    }

    public double violation() {
        return violation;
    }

    public double relativeViolation() {
        return relativeViolation;
    }

    public double dualInfeasibility() {
        return dualInfeasibility;
    }

    public double complementarity() {
        return complementarity;
    }

    /** Whether the objective's gradient is zero. The point was then measured with y = 0, which suits it. */
    public boolean isFlat() {
        return gradientNorm == 0;
    }

    /** What the dual infeasibility is measured against, in the user's units. */
    public double dualScale() {
        return dualScale;
    }

    /** What the complementarity is measured against, in the user's units. */
    public double complementarityScale() {
        return complementarityScale;
    }
}
