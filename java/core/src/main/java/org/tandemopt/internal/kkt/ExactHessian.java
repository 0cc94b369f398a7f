package org.tandemopt.internal.kkt;

import org.tandemopt.Sparsity;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;

/** The problem's own second derivatives. An entry that is not finite, as at a kink, counts as zero. */
record ExactHessian(StandardForm form) implements HessianModel {
    @Override
    public Sparsity pattern() {
        return form.problem().hessianPattern();
    }

    @Override
    public void evaluate(Point point, double[] y, double[] values) {
        form.hessian(point, y, values);
        for (int k = 0; k < values.length; k++) {
            if (!Double.isFinite(values[k])) {
                values[k] = 0;
            }
        }
    }
}
