package org.tandemopt.internal.kkt;

import java.util.Arrays;
import org.tandemopt.Sparsity;
import org.tandemopt.internal.Vectors;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;

/** The damped BFGS matrix of the last few steps: a multiple of the identity, and two columns for each step. */
final class LimitedMemoryBfgs implements HessianModel {
    private final SecantPair pair;
    private final double[][] steps;
    private final double[][] changes;
    private final LowRank lowRank;
    private final double[] predicted;
    private int count;
    private int oldest;
    private double diagonal = 1;

    LimitedMemoryBfgs(StandardForm form, int memory) {
        pair = new SecantPair(form);
        steps = new double[memory][form.n];
        changes = new double[memory][form.n];
        lowRank = new LowRank(2 * memory, form.n);
        predicted = new double[form.n];
    }

    @Override
    public Sparsity pattern() {
        int[] indices = new int[predicted.length];
        Arrays.setAll(indices, j -> j);
        return Sparsity.of(indices, indices);
    }

    @Override
    public void evaluate(Point point, double[] y, double[] values) {
        if (pair.advance(point, y)) {
            multiply(pair.step, predicted);
            pair.damp(predicted);
            remember();
            rebuild();
        }
        Arrays.fill(values, diagonal);
    }

    private void remember() {
        int slot = (oldest + count) % steps.length;
        if (count < steps.length) {
            count++;
        } else {
            oldest = (oldest + 1) % steps.length;
        }
        Vectors.copy(pair.step, steps[slot]);
        Vectors.copy(pair.change, changes[slot]);
        double curvature = Vectors.dot(pair.step, pair.change) / Vectors.dot(pair.step, pair.step);
        diagonal = curvature > 1e-12 ? Math.min(curvature, 1e12) : 1e-12;
    }

    private void rebuild() {
        lowRank.rank = 0;
        for (int k = 0; k < count; k++) {
            int slot = (oldest + k) % steps.length;
            multiply(steps[slot], predicted);
            double modelled = Vectors.dot(steps[slot], predicted);
            double observed = Vectors.dot(steps[slot], changes[slot]);
            if (modelled > 0 && observed > 0) {
                append(changes[slot], observed, 1);
                append(predicted, modelled, -1);
            }
        }
    }

    private void append(double[] column, double curvature, double sign) {
        Vectors.copy(column, lowRank.columns[lowRank.rank]);
        Vectors.scale(1 / Math.sqrt(curvature), lowRank.columns[lowRank.rank]);
        lowRank.signs[lowRank.rank++] = sign;
    }

    private void multiply(double[] x, double[] out) {
        Vectors.copy(x, out);
        Vectors.scale(diagonal, out);
        lowRank.addProduct(x, out);
    }

    @Override
    public LowRank lowRank() {
        return lowRank;
    }

    @Override
    public void reset() {
        pair.reset();
        count = 0;
        diagonal = 1;
        lowRank.rank = 0;
    }
}
