package org.tandemopt.natives;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tandemopt.linalg.Factorizer;
import org.tandemopt.linalg.Inertia;
import org.tandemopt.linalg.SaddlePointMatrix;
import org.tandemopt.linalg.SymmetricMatrix;
import org.tandemopt.linalg.SymmetricPattern;

/** Bunch and Kaufman's factorisation of the whole equilibrated matrix, zeros included, by LAPACK. */
final class DenseFactorizer implements Factorizer {
    /** Rounding may have decided the sign of a pivot below this. */
    private static final double SUSPECT = 1e-12;

    private final SaddlePointMatrix matrix;
    private final double[] column;
    private @Nullable LapackCall call;
    private boolean analyzed;
    private boolean factorized;
    private boolean closed;

    DenseFactorizer(SaddlePointMatrix matrix) {
        this.matrix = matrix;
        column = new double[matrix.size()];
    }

    @Override
    public String name() {
        return DenseProvider.NAME;
    }

    @Override
    public synchronized void analyze() {
        require(!closed, "");
        analyzed = true;
    }

    @Override
    public long nativeBytes() {
        return LapackCall.bytes(matrix.size());
    }

    @Override
    public synchronized void factorize(boolean mayStopEarly, Inertia inertia) {
        require(analyzed, "The matrix has not been analysed");
        matrix.requireEquilibrated();
        if (call == null) {
            call = new LapackCall(matrix.size());
        }
        for (int j = 0; j < column.length; j++) {
            expandColumn(j);
            call.setLowerColumn(j, column);
        }
        call.factorize();
        countPivots(call, inertia);
        factorized = true;
    }

    private void expandColumn(int j) {
        SymmetricPattern pattern = matrix.pattern();
        SymmetricMatrix entries = matrix.entries();
        Arrays.fill(column, j, column.length, 0);
        for (int slot = pattern.diagonalSlot(j); slot < pattern.endSlot(j); slot++) {
            int i = pattern.column(slot);
            column[i] = entries.get(slot) * matrix.scale(j) * matrix.scale(i);
        }
    }

    private void countPivots(LapackCall factors, Inertia inertia) {
        inertia.clear();
        while (inertia.total() < column.length) {
            int k = inertia.total();
            double smallest = factors.entry(k, k);
            if (factors.startsBlock(k)) {
                double coupling = factors.entry(k + 1, k);
                double second = factors.entry(k + 1, k + 1);
                inertia.addBlock(smallest * second - coupling * coupling, smallest + second);
                smallest = coupling;
            } else {
                inertia.addPivot(smallest);
            }
            if (!(Math.abs(smallest) > SUSPECT)) {
                inertia.doubt();
            }
        }
    }

    @Override
    public synchronized void solve(double[] rhs, double[] solution) {
        if (!factorized || call == null) {
            throw refusal("There are no factors to solve with");
        }
        for (int i = 0; i < column.length; i++) {
            column[i] = rhs[i] * matrix.scale(i);
        }
        call.solve(column);
        for (int i = 0; i < column.length; i++) {
            solution[i] = column[i] * matrix.scale(i);
        }
    }

    @Override
    public boolean improve() {
        return false;
    }

    @Override
    public synchronized boolean needsAnalysis() {
        return !analyzed;
    }

    @Override
    public void reset() {}

    @Override
    public synchronized void close() {
        closed = true;
        analyzed = false;
        factorized = false;
        if (call != null) {
            call.close();
        }
    }

    private void require(boolean condition, String otherwise) {
        if (!condition) {
            throw refusal(otherwise);
        }
    }

    private IllegalStateException refusal(String reason) {
        return new IllegalStateException(closed ? "The factoriser is closed" : reason);
    }

    @Override
    public String toString() {
        return name();
    }
}
