package org.tandemopt.internal.kkt;

import org.tandemopt.Sparsity;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;

/** The problem's own second derivatives. */
record ExactHessian(StandardForm form) implements HessianModel {
    @Override
    public Sparsity pattern() {
        return form.problem().hessianPattern();
    }

    @Override
    public void evaluate(Point point, double[] y, double[] values) {
        form.finiteHessian(point, y, values);
    }
}
