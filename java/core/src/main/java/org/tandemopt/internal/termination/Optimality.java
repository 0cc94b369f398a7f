package org.tandemopt.internal.termination;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;

/**
 * Measures the first-order conditions from x and y alone, by three ratios that have no unit. With r the gradient of the
 * Lagrangian and d the {@link Sizes} of the variables:
 *
 * <ul>
 *   <li>Rows: each row's excess over the size of its terms; see {@link Violation}.
 *   <li>Balance: for each variable, the part of r and of J'y that no touching bound supports, over the terms of r.
 *   <li>Gap: the sum of the products of a multiplier and its distance to its bound, over the objective's terms.
 * </ul>
 *
 * It trusts neither a method's slacks nor its bound multipliers: a bound's multiplier is whatever is left of r.
 */
public final class Optimality {
    /** Curvature counts among the terms of r with this weight, so that at tol = 1e-8 it allows x to be 45 ulp off. */
    private static final double CURVATURE_WEIGHT = 1e-6;

    /** Each variable may borrow this share of the mean term, since all of its own may vanish. */
    private static final double SHARED_WEIGHT = 1e-3;

    /** A variable of the objective borrows at most this multiple of its own terms, so one huge cost hides no other. */
    private static final double MOST_BORROWED = 30;

    private static final double LEAST_BORROWED = 1e-5;

    /** Multipliers count up to this multiple of the objective's terms. Dependent rows can have huge ones that cancel. */
    private static final double MOST_FORCE = 1e3;

    /** Their rounding counts beside that, but multipliers that are larger still can verify nothing. */
    private static final double MOST_ROUNDING = 1e3;

    /** The gap is a sum of many products, and may be this multiple of the tolerance. */
    private static final double GAP_ALLOWANCE = 10;

    /** Where the objective's terms cancel, only this share of them counts beside its value. */
    private static final double CANCELLED_SHARE = 0.01;

    /** Curvature is probed again after this many steps, or within {@link #NEAR_THE_END} of the tolerance. */
    private static final int STEPS_BETWEEN_PROBES = 5;

    private static final double NEAR_THE_END = 1e4;
    /** The relative violation within which the objective and its curvature mean something. */
    static final double NEARLY_FEASIBLE = 1e-3;

    private final StandardForm form;
    private final Sizes sizes;
    private final Violation rows;
    private final double[] rowShares;
    private final double[] terms;
    private final double[] unbalanced;

    /** The largest share of a row that one unit of each variable makes up. */
    private final double[] influence;

    private final double[] inverseRowSizes;

    /** {@code |H| x} for ρ = 1, as of the last probe. */
    private final double[] curvature;

    private @Nullable SlopeProbe probe;
    private boolean knowsCurvature;
    private int stepsSinceProbe;
    private boolean flat;
    private double dualInfeasibility;
    private double complementarity;
    private double gap;
    private int products;
    private double stationarityError;
    private double strictestTerm = 1;
    private double objectiveTerms = 1;
    private double allowedGap = GAP_ALLOWANCE;

    public Optimality(StandardForm form) {
        this.form = form;
        sizes = new Sizes(form);
        rows = new Violation(form);
        rowShares = new double[form.m];
        terms = new double[form.n];
        unbalanced = new double[form.n];
        influence = new double[form.n];
        inverseRowSizes = new double[form.m];
        curvature = new double[form.n];
    }

    /** Starts on the loaded problem. */
    void begin() {
        sizes.begin();
        forgetCurvature();
    }

    /** Makes the next measurement probe the curvature afresh. */
    public void forgetCurvature() {
        Arrays.fill(curvature, 0);
        knowsCurvature = false;
    }

    /** Measures a point whose functions, derivatives and Lagrangian gradient are current. */
    void measure(Point point, double tolerance) {
        sizes.measure(point);
        rows.measure(point, sizes.values);
        flat = true;
        for (int j = 0; j < form.n && flat; j++) {
            flat = point.gradient[j] == 0 || form.isFixed(j);
        }
        dualInfeasibility = 0;
        complementarity = 0;
        stationarityError = flat ? 0 : Double.POSITIVE_INFINITY;
        if (flat || point.rho == 0) {
            return;
        }
        measureForces(point);
        stationarityError = largestRatio(point, null);
        boolean due = !knowsCurvature
                || ++stepsSinceProbe >= STEPS_BETWEEN_PROBES
                || stationarityError <= NEAR_THE_END * tolerance;
        if (due && rows.relative() <= NEARLY_FEASIBLE && (knowsCurvature || stationarityError > tolerance)) {
            probe().curvature(point, point.rho, point.y, point.lagrangianGradient, sizes.magnitudes(point), curvature);
            Vectors.scale(1 / point.rho, curvature);
            knowsCurvature = true;
            stepsSinceProbe = 0;
            stationarityError = largestRatio(point, null);
        }
    }

    /** Measures the point again, leaving out the rounding errors that a probe finds in its slopes and rows. */
    void discountNoise(Point point) {
        SlopeProbe.Noise noise = probe().noise(point, sizes.magnitudes(point));
        rows.discount(noise.rows());
        if (!flat) {
            stationarityError = largestRatio(point, noise.slopes());
        }
    }

    SlopeProbe probe() {
        if (probe == null) {
            probe = new SlopeProbe(form);
        }
        return probe;
    }

    private void measureForces(Point point) {
        gap = 0;
        products = 0;
        for (int i = 0; i < form.m; i++) {
            rowShares[i] = unsupportedShare(point, form.n + i, point.rows[i], rows.size(point, i), form.units.row(i));
            inverseRowSizes[i] = 1 / (rows.size(point, i) + Double.MIN_NORMAL);
        }
        for (int j = 0; j < form.n; j++) {
            double share = unsupportedShare(point, j, point.v[j], sizes.nearBound(point, j), form.units.variable(j));
            terms[j] = Math.abs(point.rho * point.gradient[j]);
            influence[j] = 0;
            unbalanced[j] = share * Math.abs(point.lagrangianGradient[j]);
        }
        for (int k = 0; k < point.jacobian.length; k++) {
            int i = form.jacobianRows[k];
            int j = form.jacobianColumns[k];
            double slope = Math.abs(point.jacobian[k]);
            double force = slope * Math.abs(point.y[i]);
            terms[j] += force;
            unbalanced[j] += force * rowShares[i];
            double share = slope * inverseRowSizes[i];
            influence[j] = share > influence[j] ? share : influence[j];
        }
        double unit = point.rho * Math.abs(form.units.objective());
        dualInfeasibility /= unit;
        complementarity /= unit;
    }

    /** Returns min(1, distance / size) for the bound that could support a slope, and adds to the other measures. */
    private double unsupportedShare(Point point, int j, double value, double size, double factor) {
        double slope = point.lagrangianGradient[j];
        double room = slope > 0 ? value - form.lower[j] : form.upper[j] - value;
        double distance = room - Violation.ROUNDING * Math.abs(value);
        if (form.isFixed(j) || slope == 0 || distance <= 0) {
            return 0;
        }
        double product = Math.abs(slope) * distance;
        if (distance < factor) {
            complementarity = Math.max(complementarity, product);
        } else {
            dualInfeasibility = Math.max(dualInfeasibility, Math.abs(slope) * factor);
        }
        if (distance < size || (j >= form.n && distance < Double.POSITIVE_INFINITY)) {
            gap += size == 0 || distance < size ? product : Math.abs(slope) * size;
            products++;
        }
        return distance < size ? distance / size : 1;
    }

    /** With noise, a slope also counts as zero if it could change f by no more than f's own rounding. */
    private double largestRatio(Point point, double @Nullable [] noise) {
        double[] d = sizes.values;
        double weight = CURVATURE_WEIGHT * point.rho;
        double allTerms = 0;
        double ownTerms = 0;
        for (int j = 0; j < form.n; j++) {
            if (!form.isFixed(j)) {
                allTerms += (terms[j] + weight * curvature[j]) * d[j];
                ownTerms += (Math.abs(point.rho * point.gradient[j]) + weight * curvature[j]) * d[j];
            }
        }
        double shared = SHARED_WEIGHT * Math.min(allTerms / form.n, ownTerms);
        double strictest = shared;
        objectiveTerms = ownTerms / point.rho;
        allowedGap = GAP_ALLOWANCE * Math.min(objectiveTerms, Math.abs(point.f) + CANCELLED_SHARE * objectiveTerms);
        double rounding = noise == null ? 0 : Violation.ROUNDING * Math.abs(point.rho * point.f);
        double largest = gap <= rounding ? 0 : gap / (point.rho * allowedGap);
        for (int j = 0; j < form.n; j++) {
            if (!form.isFixed(j)) {
                double gain = (unbalanced[j] - (noise == null ? 0 : noise[j])) * d[j] - rounding;
                double forces = terms[j] * d[j];
                double scale = Math.min(
                                forces,
                                MOST_FORCE * ownTerms + Math.min(CURVATURE_WEIGHT * forces, MOST_ROUNDING * ownTerms))
                        + weight * curvature[j] * d[j]
                        + borrowed(point, j, shared);
                double product = scale * sizes.nearBound(point, j) / d[j];
                strictest = product < strictest ? product : strictest;
                largest = gain <= largest * scale ? largest : Math.max(largest, gain / scale);
            }
        }
        strictestTerm = strictest / point.rho;
        return largest;
    }

    /** What a variable may take of the shared term: little if it has terms in the objective, or is tiny in its rows. */
    private double borrowed(Point point, int j, double shared) {
        double size = sizes.values[j];
        double most = shared;
        if (point.gradient[j] != 0) {
            most = MOST_BORROWED * point.rho * (Math.abs(point.gradient[j]) + curvature[j]) * size;
        } else if (influence[j] > 0) {
            most = shared * influence[j] * size / Sizes.FLOOR;
        }
        return Vectors.clip(most, LEAST_BORROWED * shared, shared);
    }

    /**
     * A lower bound on the objective of a convex problem, as one to be minimised and in the user's units: the least
     * value within the bounds of the Lagrangian's linearisation. A slope within the tolerance counts as zero.
     */
    double dualBound(Point point, double tolerance) {
        if (flat || point.rho == 0) {
            return Double.NEGATIVE_INFINITY;
        }
        double bound = point.rho * point.f + Vectors.dot(point.y, point.c);
        double mostForce = MOST_FORCE * point.rho * objectiveTerms;
        for (int j = 0; j < form.size; j++) {
            double slope = point.lagrangianGradient[j];
            double room = slope > 0 ? point.v[j] - form.lower[j] : form.upper[j] - point.v[j];
            double allowed = j < form.n ? Math.min(terms[j], mostForce / sizes.values[j]) : 0;
            boolean negligible = Math.abs(slope) <= tolerance * allowed;
            if (j < form.n) {
                bound -= Violation.ROUNDING
                        * terms[j]
                        * (room < Double.POSITIVE_INFINITY ? Math.max(room, sizes.values[j]) : sizes.values[j]);
            }
            if (room < Double.POSITIVE_INFINITY || !negligible) {
                bound -= Math.abs(slope) * room;
            }
        }
        return bound / (point.rho * Math.abs(form.units.objective()));
    }

    /** How far a row lies outside its bounds, in the user's units. */
    double excess(Point point, int i) {
        return rows.excess(point, i);
    }

    /** The relative violation of one row of the point measured last. */
    double rowError(Point point, int i) {
        return rows.error(point, i);
    }

    /** The objective as the user wrote it. */
    public double userObjective(Point point) {
        return point.f / form.units.objective() + 0.0;
    }

    /** The largest of the three ratios, which the tolerances are compared with. */
    public double error() {
        return Math.max(rows.relative(), stationarityError);
    }

    /** The largest excess of a row, in the user's units. */
    public double violation() {
        return rows.absolute();
    }

    double violationBeyondRounding(Point point) {
        return rows.beyondRounding(point);
    }

    public double relativeViolation() {
        return rows.relative();
    }

    /** In the user's units, among the components that are over one of those units from their bounds. */
    public double dualInfeasibility() {
        return dualInfeasibility;
    }

    /** The largest product of a multiplier and its distance, among the others. */
    public double complementarity() {
        return complementarity;
    }

    /** The largest of the three errors in the user's units; infinite where the objective is ignored. */
    double absoluteError() {
        return Double.isInfinite(stationarityError)
                ? stationarityError
                : Math.max(violation(), Math.max(dualInfeasibility, complementarity));
    }

    /** Whether the objective's gradient is zero. The point was then measured with y = 0, which suits it. */
    public boolean isFlat() {
        return flat;
    }

    /** The least that a gain of the objective is measured against, in the form's units and for ρ = 1. */
    public double strictestScale() {
        return flat ? 1 : Math.min(strictestTerm, allowedGap / Math.max(1, products));
    }

    /** The sum of the objective's own terms, in the user's units. */
    double userObjectiveTerms() {
        return objectiveTerms / Math.abs(form.units.objective());
    }

    /** The largest entry of {@code |H| x} times the variable's unit or magnitude, or NaN if it was not probed. */
    public double largestCurvature(Point point) {
        double largest = knowsCurvature ? 0 : Double.NaN;
        for (int j = 0; j < form.n && knowsCurvature; j++) {
            double size = Math.max(1, Math.abs(point.v[j]));
            largest = Math.max(largest, curvature[j] * size * size / (Math.abs(point.v[j]) + Sizes.FLOOR));
        }
        return largest;
    }
}
