package org.tandemopt.internal.method.algencan;

import java.util.Arrays;
import org.tandemopt.Sparsity;
import org.tandemopt.internal.form.Point;
import org.tandemopt.internal.form.StandardForm;
import org.tandemopt.internal.kkt.LinearSystem;
import org.tandemopt.internal.method.Workspace;
import org.tandemopt.linalg.SymmetricMatrix;
import org.tandemopt.linalg.SymmetricPattern;

/** The Levenberg-Marquardt step, from the symmetric system {@code [νI, V'; V, -I] [d; e] = -[0; Φ]}. */
final class LeastSquaresStep implements SemismoothStep {
    private static final double LEAST_REGULARIZATION = 1e-14;

    private final SemismoothSystem system;
    private final StandardForm form;
    private final Curvature.FromEntries curvature;
    private final LinearSystem linearSystem;

    /** The triplets of V: its diagonal, W, J' and -J. */
    private final int[] rows;

    private final int[] columns;
    private final double[] values;
    private final int[] slots;
    private final double[] meritGradient;
    private final double[] packed;

    LeastSquaresStep(SemismoothSystem system, Workspace workspace) {
        this.system = system;
        form = system.form;
        curvature = new Curvature.FromEntries(form);
        int count = form.size + curvature.values.length + 2 * form.jacobianRows.length;
        rows = new int[count];
        columns = new int[count];
        values = new double[count];
        slots = new int[count];
        meritGradient = new double[form.size];
        packed = new double[2 * form.size];
        listPositions();
        int[] lowerRows = Arrays.stream(rows).map(row -> form.size + row).toArray();
        SymmetricPattern pattern = SymmetricPattern.of(packed.length, lowerRows, columns, slots);
        linearSystem = workspace.customSystem(pattern, form.size);
    }

    private void listPositions() {
        int at = 0;
        for (; at < form.size; at++) {
            rows[at] = at;
            columns[at] = at;
        }
        Sparsity pattern = form.problem().hessianPattern();
        for (int k = 0; k < pattern.size(); k++, at++) {
            rows[at] = pattern.row(k);
            columns[at] = pattern.column(k);
        }
        for (int k = 0; k < form.jacobianRows.length; k++, at += 2) {
            rows[at] = form.jacobianColumns[k];
            columns[at] = form.n + form.jacobianRows[k];
            rows[at + 1] = columns[at];
            columns[at + 1] = rows[at];
        }
    }

    @Override
    public void find(Point point, double damping, double[] direction) {
        listValues(point);
        holdVariables(point, damping > 0);
        SymmetricMatrix matrix = linearSystem.matrix();
        matrix.clear();
        matrix.addAll(slots, 0, values, values.length);
        for (int j = 0; j < form.size; j++) {
            matrix.set(matrix.pattern().diagonalSlot(j), damping * damping + LEAST_REGULARIZATION);
            matrix.set(matrix.pattern().diagonalSlot(form.size + j), -1);
            packed[j] = 0;
            packed[form.size + j] = -system.residual[j];
        }
        linearSystem.factorize();
        linearSystem.solve(packed, packed);
        System.arraycopy(packed, 0, direction, 0, form.size);
    }

    private void listValues(Point point) {
        curvature.moveTo(point);
        System.arraycopy(system.diagonal, 0, values, 0, form.size);
        int at = form.size;
        for (double entry : curvature.values) {
            values[at] = system.coupling[rows[at]] * entry;
            at++;
        }
        for (double entry : point.jacobian) {
            values[at] = system.coupling[rows[at]] * entry;
            values[at + 1] = -system.coupling[rows[at + 1]] * entry;
            at += 2;
        }
    }

    /** Clears the columns of fixed variables and, so that the projected step descends, of those that a bound stops. */
    private void holdVariables(Point point, boolean atBoundsToo) {
        Arrays.fill(meritGradient, 0);
        for (int k = 0; k < values.length; k++) {
            meritGradient[columns[k]] += values[k] * system.residual[rows[k]];
        }
        for (int k = 0; k < values.length; k++) {
            int j = columns[k];
            boolean stopped = atBoundsToo && point.v[j] == (meritGradient[j] > 0 ? form.lower[j] : form.upper[j]);
            if (j < form.n && (stopped || form.isFixed(j))) {
                values[k] = 0;
            }
        }
    }
}
