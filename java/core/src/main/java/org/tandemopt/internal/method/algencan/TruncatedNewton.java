package org.tandemopt.internal.method.algencan;

import java.util.Arrays;
import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;
import org.tandemopt.internal.method.Progress;

/** Conjugate gradients on the Newton equations of a face, from products alone. */
final class TruncatedNewton implements FaceNewton {
    /** An iteration is idle if it lowers the model by less than this share of the best one. */
    private static final double IDLE_SHARE = T.d("idle", 0);

    private static final int MOST_IDLE_ITERATIONS = 5;
    static final double CGMUL = T.d("cgmul", 3), CGMIN = T.d("cgmin", 10), F0 = T.d("f0", 1), F1 = T.d("f1", 5), RAD = T.d("rad", 1);

    static final boolean NEG = T.d("neg", 0) > 0;
    private final AugmentedLagrangian lagrangian;
    private final StandardForm form;
    private final Curvature curvature;
    private final Progress progress;
    private final double[] residual;
    private final double[] conjugate;
    private final double[] product;
    private final double[] rowProduct;

    TruncatedNewton(AugmentedLagrangian lagrangian, Curvature curvature, Progress progress) {
        this.lagrangian = lagrangian;
        this.curvature = curvature;
        this.progress = progress;
        form = lagrangian.form;
        residual = new double[form.n];
        conjugate = new double[form.size];
        product = new double[form.n];
        rowProduct = new double[form.m];
    }

    @Override
    public boolean find(Point point, boolean[] free, double radius, double advance, double[] direction) {
        curvature.moveTo(point);
        int freeCount = 0;
        for (int j = 0; j < form.n; j++) {
            residual[j] = free[j] ? -point.lagrangianGradient[j] : 0;
            freeCount += free[j] ? 1 : 0;
        }
        Arrays.fill(direction, 0);
        Vectors.copy(residual, conjugate);
        double squared = Vectors.dot(residual, residual);
        double target = squared * Math.pow(10, -2 * (F0 + (F1 - F0) * advance));
        double limit = CGMIN + (1 - advance) * Math.max(1, 10 * Math.log10(freeCount)) + advance * CGMUL * freeCount;
        double bestDecrease = 0;
        int idle = 0;
        for (int k = 0; k < limit && squared > target && idle < MOST_IDLE_ITERATIONS; k++) {
            multiply(point, free);
            double bend = Vectors.dot(product, conjugate);
            double room = roomWithin(RAD * radius, direction);
            if (!(bend > 0) && k > 0 && NEG) { Vectors.addScaled(direction, Math.min(room, squared / Math.abs(bend)), conjugate, direction); break; }
            if (!(bend > 0) || squared / bend >= room) {
                Vectors.addScaled(direction, bend > 0 || k == 0 ? room : 0, conjugate, direction);
                break;
            }
            double length = squared / bend;
            Vectors.addScaled(direction, length, conjugate, direction);
            Vectors.addScaled(residual, -length, product, residual);
            bestDecrease = Math.max(bestDecrease, length * squared);
            idle = length * squared < IDLE_SHARE * bestDecrease ? idle + 1 : 0;
            double previous = squared;
            squared = Vectors.dot(residual, residual);
            for (int j = 0; j < form.n; j++) {
                conjugate[j] = residual[j] + squared / previous * conjugate[j];
            }
            if (progress.limit() != null) {
                break;
            }
        }
        return true;
    }

    private double roomWithin(double radius, double[] direction) {
        double room = Double.POSITIVE_INFINITY;
        for (int j = 0; j < form.n; j++) {
            double gap = radius - (conjugate[j] > 0 ? direction[j] : -direction[j]);
            if (gap < room * Math.abs(conjugate[j])) {
                room = gap / Math.abs(conjugate[j]);
            }
        }
        return room;
    }

    /** Multiplies the conjugate direction by {@code H + J'ρJ}, over the active rows and the free variables. */
    private void multiply(Point point, boolean[] free) {
        Arrays.fill(product, 0);
        curvature.addProduct(point, conjugate, product);
        if (form.m > 0) {
            form.jacobianTimes(point, conjugate, rowProduct);
            for (int i = 0; i < form.m; i++) {
                rowProduct[i] *= lagrangian.isActive(point, i) ? lagrangian.penalties[i] : 0;
            }
            form.addJacobianTransposeTimes(point, rowProduct, product);
        }
        for (int j = 0; j < form.n; j++) {
            product[j] = free[j] ? product[j] : 0;
        }
    }
}
