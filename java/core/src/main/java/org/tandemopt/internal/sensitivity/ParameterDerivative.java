package org.tandemopt.internal.sensitivity;

import java.util.Arrays;
import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;

/**
 * The partial derivatives by one parameter of the objective, the rows and the gradient of the Lagrangian, from central
 * differences. Each entry takes the longest step at which its two one-sided slopes agree, so that a parameter may have
 * any size; at a kink they never do.
 */
final class ParameterDerivative {
    private static final double FIRST_STEP = Math.cbrt(Math.ulp(1.0));
    private static final double SHRINK = 16;
    private static final double AGREEMENT = 1e-4;
    private static final double ROUNDING = 1e-13;

    private final StandardForm form;
    private final Point point;
    private final Point scratch;
    private final int parameter;

    /** By entry of {@link #sample}. */
    private final double[] slopes;

    private final double[] disagreements;
    private final boolean[] settled;

    ParameterDerivative(StandardForm form, Point point, int parameter) {
        this.form = form;
        this.point = point;
        this.parameter = parameter;
        scratch = new Point(form);
        Vectors.copy(point.v, scratch.v);
        slopes = new double[form.size + 1];
        disagreements = new double[slopes.length];
        settled = new boolean[slopes.length];
        Arrays.fill(disagreements, Double.NaN);
        try {
            differentiate(form.problem().parameterValues()[parameter]);
        } finally {
            form.evaluator().setParameters(form.problem().parameterValues());
        }
    }

    double ofObjective() {
        return slopes[form.size];
    }

    Step ofConditions() {
        Step disturbance = new Step(form);
        System.arraycopy(slopes, 0, disturbance.v, 0, form.n);
        System.arraycopy(slopes, form.n, disturbance.y, 0, form.m);
        return disturbance;
    }

    private void differentiate(double value) {
        double[] centre = sample(value);
        double[] magnitudes = magnitudes();
        double shortest = value == 0 ? 1e-10 : Math.max(1e-9 * Math.abs(value), 1e-30);
        for (double step = FIRST_STEP * Math.max(1, Math.abs(value)); step >= shortest; step /= SHRINK) {
            double exactStep = (value + step) - value;
            if (settle(sample(value - exactStep), centre, sample(value + exactStep), exactStep, magnitudes)) {
                return;
            }
        }
        throw Refusal.because("the functions are not differentiable by parameter "
                + form.problem().parameterName(parameter) + " at " + value);
    }

    private boolean settle(double[] below, double[] centre, double[] above, double step, double[] magnitudes) {
        boolean all = true;
        for (int k = 0; k < slopes.length; k++) {
            if (!settled[k]) {
                double slope = (above[k] - below[k]) / (2 * step);
                double disagreement = Math.abs((above[k] - centre[k]) - (centre[k] - below[k])) / step;
                boolean converging = disagreement <= 2 / SHRINK * disagreements[k]
                        && Math.abs(slope - slopes[k]) <= AGREEMENT * (Math.abs(slope) + disagreements[k]);
                settled[k] = Double.isFinite(slope)
                        && (converging
                                || disagreement <= AGREEMENT * Math.abs(slope) + ROUNDING * magnitudes[k] / step);
                slopes[k] = slope;
                disagreements[k] = disagreement;
                all &= settled[k];
            }
        }
        return all;
    }

    /** The gradient of the Lagrangian in x, the rows, and the objective. */
    private double[] sample(double value) {
        double[] parameters = form.problem().parameterValues();
        parameters[parameter] = value;
        form.evaluator().setParameters(parameters);
        form.evaluate(scratch);
        form.differentiate(scratch);
        double[] numbers = new double[slopes.length];
        form.lagrangianGradient(scratch, point.y, numbers);
        System.arraycopy(scratch.rows, 0, numbers, form.n, form.m);
        numbers[form.size] = scratch.f;
        return numbers;
    }

    /** The size of the terms whose rounding errors are in each entry. */
    private double[] magnitudes() {
        double[] rows = new double[form.m];
        form.rowMagnitudes(point, rows);
        double[] magnitudes = new double[slopes.length];
        Arrays.fill(magnitudes, 0, form.n, Math.max(Vectors.norm(point.gradient), Vectors.norm(point.y)));
        System.arraycopy(rows, 0, magnitudes, form.n, form.m);
        magnitudes[form.size] = Math.abs(point.f);
        Arrays.setAll(magnitudes, k -> Math.max(magnitudes[k], 1e-2));
        return magnitudes;
    }
}
