package org.tandemopt.internal.termination;

import java.util.Arrays;
import java.util.function.Supplier;
import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;

/**
 * Tests whether multipliers w show that no feasible point lies near x. With b the bound that each w pushes against,
 * every feasible point has {@code w'(rows - b) ≤ 0}. So the test passes if that sum is positive here, and its
 * linearisation cannot be brought to zero within the bounds. For linear rows this is Farkas's lemma, and a proof.
 */
final class InfeasibilityTest {
    /** An entry of J'w may move its variable to a bound, or by this multiple of its size. */
    private static final double REACH = 1e7;

    /** Where a method is stuck, an entry below this share of its terms and its curvature reaches less far. */
    private static final double CANCELLED = 1e-3;

    private static final double REACH_IF_CANCELLED = 100;

    /** The sum must exceed this share of the rows' own sizes, or it is no conflict but a rounding error. */
    private static final double LEAST_CONFLICT = 1e-12;

    /** Where all terms of a row vanish, its unit stands for its size. */
    private static final double LEAST_SHARE_OF_UNIT = 1e-8;

    /** A row whose weight is below this share of the largest takes no part in the conflict. */
    private static final double NEGLIGIBLE_WEIGHT = 1e-7;

    private final StandardForm form;
    private final Supplier<SlopeProbe> probe;
    private final double[] weights;

    /** The negligible weights, which {@link #weights} leaves out. */
    private final double[] omitted;

    private final double[] sizes;
    private final double[] slopes;
    private final double[] terms;
    private final double[] rowSizes;
    private final double[] influence;

    InfeasibilityTest(StandardForm form, Supplier<SlopeProbe> probe) {
        this.form = form;
        this.probe = probe;
        weights = new double[form.m];
        omitted = new double[form.m];
        rowSizes = new double[form.m];
        sizes = new double[form.n];
        terms = new double[form.n];
        slopes = new double[form.n];
        influence = new double[form.n];
    }

    /** Takes w from the point's y. The test for a method that is stuck is local, and costs a gradient. */
    double reliefWithMultipliers(Point point, boolean stuck) {
        for (int i = 0; i < form.m; i++) {
            weights[i] = Double.isFinite(boundAgainst(i, point.y[i])) ? point.y[i] : 0;
        }
        return relief(point, stuck);
    }

    /** Takes w from the rows' excesses, so that it tests for a stationary point of their sum of squares. */
    double reliefWithExcesses(Point point) {
        Arrays.setAll(weights, i -> form.excess(point, i));
        return relief(point, true);
    }

    /** The share of the conflict that a move could remove, to first order. Below one, w shows infeasibility. */
    private double relief(Point point, boolean stuck) {
        double conflict = 0;
        double negligible = stuck ? NEGLIGIBLE_WEIGHT * Vectors.infinityNorm(weights) : 0;
        for (int i = 0; i < form.m; i++) {
            omitted[i] = Math.abs(weights[i]) < negligible ? weights[i] : 0;
            weights[i] -= omitted[i];
            conflict += weights[i] == 0 ? 0 : weights[i] * (point.rows[i] - boundAgainst(i, weights[i]));
        }
        if (!(conflict > 0)) {
            return Double.POSITIVE_INFINITY;
        }
        // A row that is violated by many times its size shows that the sizes are too small.
        double unit = 1;
        for (int i = 0; i < form.m && !stuck; i++) {
            double shortfall = Math.abs(point.c[i]) / point.rowNorms[i];
            unit = shortfall > unit && point.rowNorms[i] > 0 ? shortfall : unit;
        }
        for (int j = 0; j < form.n; j++) {
            sizes[j] = Math.max(unit, Math.abs(point.v[j]));
        }
        Arrays.fill(slopes, 0);
        form.addJacobianTransposeTimes(point, weights, slopes);
        if (stuck) {
            probe.get().curvature(point, 0, weights, slopes, sizes, terms);
        }
        widenFaintSizes(point, stuck);
        if (stuck) {
            addFirstOrderTerms(point);
        }
        double relief = 0;

        for (int j = 0; j < form.n; j++) {
            double room = slopes[j] > 0 ? point.v[j] - form.lower[j] : form.upper[j] - point.v[j];
            boolean cancelled = stuck && Math.abs(slopes[j]) <= CANCELLED * terms[j];
            double reach = (cancelled ? REACH_IF_CANCELLED : REACH) * sizes[j];
            relief += Math.abs(slopes[j])
                    * Math.min(Math.max(0, room - Violation.ROUNDING * Math.abs(point.v[j])), reach);
        }
        form.rowMagnitudes(point, rowSizes);
        for (int i = 0; i < form.m; i++) {
            double vanishing =
                    Math.min(LEAST_SHARE_OF_UNIT * point.rowNorms[i], Tolerances.USUAL_VIOLATION * form.units.row(i));
            conflict -= Math.abs(weights[i]) * (LEAST_CONFLICT * rowSizes[i] + vanishing);
        }
        return conflict > 0 ? relief / conflict : Double.POSITIVE_INFINITY;
    }

    /** A linear variable whose slopes are faint in all its rows has too small a unit. It can move until it matters in one. */
    private void widenFaintSizes(Point point, boolean mayBeCurved) {
        Arrays.fill(influence, 0);
        for (int k = 0; k < point.jacobian.length; k++) {
            double share = Math.abs(point.jacobian[k]) / point.rowNorms[form.jacobianRows[k]];
            int j = form.jacobianColumns[k];
            influence[j] = share > influence[j] ? share : influence[j];
        }
        for (int j = 0; j < form.n; j++) {
            if (influence[j] > 0 && !(mayBeCurved && terms[j] > CANCELLED * Math.abs(slopes[j]))) {
                sizes[j] = Math.max(sizes[j], 1 / influence[j]);
            }
        }
    }

    /** Along a chain of rows the weights fade, so the last one kept is balanced only by those left out. */
    private void addFirstOrderTerms(Point point) {
        for (int k = 0; k < point.jacobian.length; k++) {
            int i = form.jacobianRows[k];
            double weight = Math.abs(weights[i]) + Math.abs(omitted[i]) / CANCELLED;
            terms[form.jacobianColumns[k]] += Math.abs(point.jacobian[k]) * weight;
        }
    }

    private double boundAgainst(int i, double weight) {
        return weight > 0 ? form.upper[form.n + i] : form.lower[form.n + i];
    }
}
