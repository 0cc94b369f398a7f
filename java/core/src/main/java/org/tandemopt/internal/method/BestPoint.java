package org.tandemopt.internal.method;

import java.util.Arrays;
import org.tandemopt.Solution.Quality;
import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;

/** The point to return: of the highest quality seen, and among those the least error, objective or violation. */
final class BestPoint {
    /** Objectives within this share of each other may differ by rounding alone. */
    private static final double SAME_OBJECTIVE = 1e-9;

    private final double[] v;
    private final double[] y;
    private double rho;
    private Quality quality = Quality.UNDEFINED;
    private double objective;
    private double violation;
    private double error;

    BestPoint(StandardForm form) {
        v = new double[form.size];
        y = new double[form.m];
    }

    Quality quality() {
        return quality;
    }

    /** In the standard form's units. */
    double objective() {
        return objective;
    }

    double violation() {
        return violation;
    }

    void forget() {
        quality = Quality.UNDEFINED;
    }

    void offer(Point point, Quality itsQuality, Optimality optimality) {
        int order = itsQuality.compareTo(quality);
        if (order < 0 || (order == 0 && isNoWorse(point, optimality))) {
            take(point, itsQuality, optimality);
        }
    }

    void take(Point point, Quality itsQuality, Optimality optimality) {
        quality = itsQuality;
        objective = point.f;
        violation = optimality.violation();
        error = optimality.error();
        Vectors.copy(point.v, v);
        if (optimality.isFlat() || point.rho == 0) {
            Arrays.fill(y, 0);
            rho = 1;
        } else {
            Vectors.copy(point.y, y);
            rho = point.rho;
        }
    }

    void take(BestPoint other) {
        quality = other.quality;
        objective = other.objective;
        violation = other.violation;
        error = other.error;
        rho = other.rho;
        Vectors.copy(other.v, v);
        Vectors.copy(other.y, y);
    }

    void copyTo(Point point) {
        Vectors.copy(v, point.v);
        Vectors.copy(y, point.y);
        point.rho = rho;
    }

    private boolean isNoWorse(Point point, Optimality optimality) {
        if (quality == Quality.INFEASIBLE) {
            return optimality.violation() <= violation;
        }
        if (quality == Quality.FEASIBLE && Math.abs(point.f - objective) > SAME_OBJECTIVE * Math.abs(objective)) {
            return point.f < objective;
        }
        return optimality.error() <= error;
    }
}
