package org.tandemopt.internal.method.algencan;

import java.util.Arrays;
import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;
import org.tandemopt.internal.method.Progress;

/** An inexact Newton step from products with V. It needs no transpose, so differences of the map suffice. */
final class KrylovStep implements SemismoothStep {
    /** The share of Φ that a step may leave. */
    private static final double FORCING = 1e-2;

    private final SemismoothSystem system;
    private final StandardForm form;
    private final Curvature curvature;
    private final Progress progress;
    private final Gmres gmres;
    private final double[] primal;
    private final double[] rowVector;

    KrylovStep(SemismoothSystem system, Curvature curvature, Progress progress) {
        this.system = system;
        this.curvature = curvature;
        this.progress = progress;
        form = system.form;
        gmres = new Gmres(form.size);
        primal = new double[form.size];
        rowVector = new double[form.m];
    }

    @Override
    public void find(Point point, double damping, double[] direction) {
        curvature.moveTo(point);
        gmres.solve(
                (vector, product) -> multiply(point, damping, vector, product),
                system.residual,
                FORCING * Math.sqrt(Vectors.dot(system.residual, system.residual)),
                () -> progress.limit() != null,
                direction);
        Vectors.scale(-1, direction);
    }

    /** Damping is added to W's diagonal, which makes a monotone map strongly monotone. */
    private void multiply(Point point, double damping, double[] vector, double[] product) {
        Arrays.fill(product, 0);
        System.arraycopy(vector, 0, primal, 0, form.n);
        curvature.addProduct(point, primal, product);
        if (form.m > 0) {
            System.arraycopy(vector, form.n, rowVector, 0, form.m);
            form.addJacobianTransposeTimes(point, rowVector, product);
            form.jacobianTimes(point, primal, rowVector);
        }
        for (int j = 0; j < form.size; j++) {
            double coupled = j < form.n ? product[j] + damping * vector[j] : -rowVector[j - form.n];
            product[j] = system.diagonal[j] * vector[j] + system.coupling[j] * coupled;
        }
    }
}
