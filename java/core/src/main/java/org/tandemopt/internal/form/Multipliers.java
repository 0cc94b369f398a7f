package org.tandemopt.internal.form;

/** Converts multipliers between the {@link StandardForm} and the user's signs and units. */
public final class Multipliers {
    private Multipliers() {}

    /** Sets y from the user's row multipliers. */
    public static void setDuals(StandardForm form, double[] duals, Point point) {
        for (int i = 0; i < form.m; i++) {
            double factor = form.scaling.row(i);
            point.y[i] = factor == 0 ? 0 : -duals[i] * point.rho * form.scaling.objective() / factor;
        }
    }

    /** The user's row multipliers. */
    public static double[] duals(StandardForm form, Point point) {
        double[] duals = new double[form.m];
        for (int i = 0; i < form.m; i++) {
            duals[i] = finiteOrZero(-point.y[i] * form.scaling.row(i) / (point.rho * form.scaling.objective()));
        }
        return duals;
    }

    /** The user's bound multipliers: what is left of the Lagrangian's gradient, where a bound can balance it. */
    public static double[] boundDuals(StandardForm form, Point point) {
        double[] duals = new double[form.n];
        for (int j = 0; j < form.n; j++) {
            double slope = point.lagrangianGradient[j];
            if (Double.isFinite(slope > 0 ? form.lower[j] : form.upper[j])) {
                duals[j] = finiteOrZero(slope * form.scaling.variable(j) / (point.rho * form.scaling.objective()));
            }
        }
        return duals;
    }

    /** Adding zero also turns a negative zero into a plain one. */
    private static double finiteOrZero(double value) {
        return Double.isFinite(value) ? value + 0.0 : 0;
    }
}
