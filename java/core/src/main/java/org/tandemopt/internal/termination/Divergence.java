package org.tandemopt.internal.termination;

import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;

/** Notices iterates that run away, and tells whether they follow a ray along which the problem is unbounded. */
final class Divergence {
    /** A variable that has moved by this multiple of its first size may be on a ray. */
    private static final double FAR = 1e9;

    /** The same for a path that is not straight, and for the objective. */
    private static final double HUGE = 1e20;

    /** The multiples of the way so far at which a ray is tested. */
    private static final double[] RAY_LENGTHS = {1e3, 1e10, 1e30};

    /** A ray's rows must hold to this share of their terms. The way so far is only straight to about 1/FAR. */
    private static final double RAY_TOLERANCE = 1e-7;

    enum Finding {
        NONE,
        /** The objective runs away where the rows do not hold, as a penalty function's can. */
        OFF_THE_ROWS,
        UNBOUNDED
    }

    private final StandardForm form;

    // The first iterate, and the sizes there, in the user's units.
    private final double[] origin;
    private final double[] firstSizes;
    private boolean hasOrigin;
    private double firstObjective;
    private double firstObjectiveSize;

    private double lowestObjective;
    private boolean isLowestYet;

    Divergence(StandardForm form) {
        this.form = form;
        origin = new double[form.n];
        firstSizes = new double[form.n];
    }

    /** Makes the next iterate the origin. */
    void forgetOrigin() {
        hasOrigin = false;
    }

    /** Forgets the lowest objective, for an attempt that starts elsewhere. */
    void restart() {
        lowestObjective = Double.NaN;
    }

    void follow(Point point) {
        double unit = 1 / Math.abs(form.units.objective());
        double objective = point.f * unit;
        if (!hasOrigin) {
            hasOrigin = true;
            for (int j = 0; j < form.n; j++) {
                origin[j] = point.v[j] / form.units.variable(j);
                firstSizes[j] = Math.max(1, Math.abs(point.v[j])) / form.units.variable(j);
            }
            firstObjective = objective;
            firstObjectiveSize = unit * Math.max(1, Vectors.infinityNorm(point.gradient));
        }
        if (Double.isNaN(lowestObjective)) {
            lowestObjective = objective;
        }
        isLowestYet = objective < lowestObjective;
        lowestObjective = Math.min(lowestObjective, objective);
    }

    /** Examines the iterate followed last. */
    Finding examine(Point point, boolean rowsHold, boolean rowsAreLinear) {
        if (!isLowestYet || point.rho == 0) {
            return Finding.NONE;
        }
        double growth = 0;
        double travel = 0;
        for (int j = 0; j < form.n; j++) {
            double way = Math.abs(freeTravel(point, j));
            travel = Math.max(travel, way);
            growth = Math.max(growth, way / firstSizes[j]);
        }
        double fall = (firstObjective - lowestObjective) / firstObjectiveSize;
        boolean runaway = fall > HUGE || (growth > HUGE && fall > FAR);
        if ((growth > FAR || runaway) && (rowsHold || rowsAreLinear) && fallsAlongRay(point, growth)) {
            return Finding.UNBOUNDED;
        }
        if (!rowsHold) {
            return runaway ? Finding.OFF_THE_ROWS : Finding.NONE;
        }
        // With no ray to show for it, growth from a start of 1e-20 is not enough.
        return growth > HUGE && travel > FAR && fall > FAR ? Finding.UNBOUNDED : Finding.NONE;
    }

    /** Whether a point is so far out that rounding could hide a conflict between the rows. */
    boolean isFar(Point point) {
        for (int j = 0; j < form.n && hasOrigin; j++) {
            if (Math.abs(freeTravel(point, j)) > FAR * firstSizes[j]) {
                return true;
            }
        }
        return false;
    }

    /** How far a variable has moved, in the user's units; zero if a bound lies ahead of it. */
    private double freeTravel(Point point, int j) {
        double travel = point.v[j] / form.units.variable(j) - origin[j];
        return Double.isInfinite(travel > 0 ? form.upper[j] : form.lower[j]) ? travel : 0;
    }

    /** Whether the rows hold, and the objective falls no less from each far point to the next. */
    private boolean fallsAlongRay(Point point, double growth) {
        double[] ray = new double[form.n];
        double[] sizes = new double[form.n];
        for (int j = 0; j < form.n; j++) {
            double travel = freeTravel(point, j);
            ray[j] = Math.abs(travel) > RAY_TOLERANCE * growth * firstSizes[j] ? travel * form.units.variable(j) : 0;
            sizes[j] = Math.abs(ray[j]);
        }
        double[] terms = new double[form.m];
        form.rowSizes(point, sizes, terms);
        Point far = new Point(form);
        double objective = point.f;
        double lastFall = 0;
        for (double length : RAY_LENGTHS) {
            Vectors.addScaled(point.v, length, ray, far.v);
            form.evaluate(far);
            if (!rowsHoldAt(far, point, length, terms) || !(objective - far.f > lastFall)) {
                return false;
            }
            if (far.f == Double.NEGATIVE_INFINITY) {
                break;
            }
            lastFall = objective - far.f;
            objective = far.f;
        }
        return true;
    }

    private boolean rowsHoldAt(Point far, Point near, double length, double[] terms) {
        for (int i = 0; i < form.m; i++) {
            double allowed = RAY_TOLERANCE * length * terms[i];
            double lower = Math.min(form.lower[form.n + i], near.rows[i]);
            double upper = Math.max(form.upper[form.n + i], near.rows[i]);
            if (!(far.rows[i] >= lower - allowed && far.rows[i] <= upper + allowed)) {
                return false;
            }
        }
        return true;
    }
}
