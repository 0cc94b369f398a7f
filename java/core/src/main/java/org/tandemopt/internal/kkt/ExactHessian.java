package org.tandemopt.internal.kkt;

import org.tandemopt.Sparsity;
import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;

/** The problem's own second derivatives. Those of a quadratic program are evaluated once. */
final class ExactHessian implements HessianModel {
    private final StandardForm form;
    private double[] kept = {};
    private long keptVersion;
    private double keptWeight;

    ExactHessian(StandardForm form) {
        this.form = form;
    }

    @Override
    public Sparsity pattern() {
        return form.problem().hessianPattern();
    }

    @Override
    public boolean isOfQuadraticProgram() {
        return form.isQuadraticProgram();
    }

    @Override
    public void evaluate(Point point, double[] y, double[] values) {
        long version = form.hessianVersion();
        if (version != 0 && version == keptVersion && point.rho == keptWeight) {
            Vectors.copy(kept, values);
            return;
        }
        form.finiteHessian(point, y, values);
        if (version != 0) {
            kept = kept.length == values.length ? kept : new double[values.length];
            Vectors.copy(values, kept);
            keptVersion = version;
            keptWeight = point.rho;
        }
    }
}
