package org.tandemopt.internal.termination;

import org.tandemopt.Option;
import org.tandemopt.Options;
import org.tandemopt.Solution.Quality;
import org.tandemopt.internal.form.Point;

/**
 * The options that grade a point.
 *
 * @param patience the steps without progress after which an acceptable point is final
 * @param capsViolation whether {@link #USUAL_VIOLATION} applies, since the user has set no bound of their own
 */
record Tolerances(
        double optimal,
        double acceptable,
        int patience,
        boolean capsViolation,
        AbsoluteBounds always,
        AbsoluteBounds whenAcceptable) {
    /** The relative violation up to which a point counts as feasible, unless the tolerance is looser. */
    static final double FEASIBLE = 1e-6;

    /** Callers of Ipopt count on rows that hold to this in their own units, whatever the tolerance. */
    static final double USUAL_VIOLATION = 1e-4;

    private static final double TIGHT = 100;

    record AbsoluteBounds(double violation, double dual, double complementarity) {
        boolean holdAt(Optimality measured) {
            return measured.violation() <= violation
                    && measured.dualInfeasibility() <= dual
                    && measured.complementarity() <= complementarity;
        }
    }

    /** Unless it is set, the acceptable tolerance tightens with the optimal one. */
    static Tolerances of(Options options) {
        double optimal = options.get(Option.TOLERANCE);
        double acceptable = options.get(Option.ACCEPTABLE_TOLERANCE);
        if (acceptable == Option.ACCEPTABLE_TOLERANCE.defaultValue()) {
            acceptable *= Math.min(1, optimal / Option.TOLERANCE.defaultValue());
        }
        return new Tolerances(
                optimal,
                acceptable,
                options.get(Option.ACCEPTABLE_ITERATIONS),
                options.get(Option.VIOLATION_TOLERANCE) == Double.POSITIVE_INFINITY,
                new AbsoluteBounds(
                        options.get(Option.VIOLATION_TOLERANCE),
                        options.get(Option.DUAL_TOLERANCE),
                        options.get(Option.COMPLEMENTARITY_TOLERANCE)),
                new AbsoluteBounds(
                        options.get(Option.ACCEPTABLE_VIOLATION_TOLERANCE),
                        options.get(Option.ACCEPTABLE_DUAL_TOLERANCE),
                        options.get(Option.ACCEPTABLE_COMPLEMENTARITY_TOLERANCE)));
    }

    double feasible() {
        return Math.max(FEASIBLE, optimal);
    }

    /** Grades the point measured last, given its relative error. */
    Quality grade(Point point, Optimality measured, double error) {
        if (!(measured.relativeViolation() <= Math.max(feasible(), acceptable)) || exceedsCap(point, measured)) {
            return Quality.INFEASIBLE;
        }
        if (always.holdAt(measured)) {
            if (error <= optimal) {
                return Quality.OPTIMAL;
            }
            if (error <= acceptable && patience > 0 && whenAcceptable.holdAt(measured)) {
                return Quality.ACCEPTABLE;
            }
        }
        return measured.relativeViolation() <= feasible() ? Quality.FEASIBLE : Quality.INFEASIBLE;
    }

    /**
     * Whether the rows hold closely in their own units, or as well as rounding allows: to {@link #TIGHT} tolerances, but
     * to no more than the violation that counts as feasible.
     */
    boolean isTight(Point point, Optimality measured) {
        double tight = Math.min(TIGHT * optimal, feasible());
        return measured.violation() <= tight || measured.violationBeyondRounding(point) <= tight;
    }

    private boolean exceedsCap(Point point, Optimality measured) {
        return capsViolation
                && measured.violation() > USUAL_VIOLATION
                && measured.violationBeyondRounding(point) > USUAL_VIOLATION;
    }
}
