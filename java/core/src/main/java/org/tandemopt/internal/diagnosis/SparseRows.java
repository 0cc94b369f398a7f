package org.tandemopt.internal.diagnosis;

import java.util.Arrays;
import org.tandemopt.Sparsity;
import org.tandemopt.internal.Buckets;

/** A pattern by rows, with each position once and the columns of a row ascending. */
final class SparseRows {
    /** Row i has the slots from {@code starts[i]} to before {@code starts[i + 1]}. */
    final int[] starts;

    final int[] columns;
    final int[] rows;
    private final int[] slotOfEntry;

    SparseRows(Sparsity pattern, int rowCount, int columnCount) {
        int size = pattern.size();
        int[] byColumn = new Buckets(size, columnCount, pattern::column).items;
        Buckets byRow = new Buckets(size, rowCount, k -> pattern.row(byColumn[k]));
        starts = new int[rowCount + 1];
        slotOfEntry = new int[size];
        int[] slotColumns = new int[size];
        int slots = 0;
        for (int i = 0; i < rowCount; i++) {
            for (int p = byRow.starts[i]; p < byRow.starts[i + 1]; p++) {
                int entry = byColumn[byRow.items[p]];
                if (slots == starts[i] || slotColumns[slots - 1] != pattern.column(entry)) {
                    slotColumns[slots++] = pattern.column(entry);
                }
                slotOfEntry[entry] = slots - 1;
            }
            starts[i + 1] = slots;
        }
        columns = slots == size ? slotColumns : Arrays.copyOf(slotColumns, slots);
        rows = new int[slots];
        for (int i = 0; i < rowCount; i++) {
            Arrays.fill(rows, starts[i], starts[i + 1], i);
        }
    }

    /** Turns values in the order of the original pattern into values by slot. */
    double[] gather(double[] entries) {
        double[] values = new double[columns.length];
        for (int k = 0; k < entries.length; k++) {
            values[slotOfEntry[k]] += entries[k];
        }
        return values;
    }

    /** The slot of a position, or a negative number if the pattern lacks it. */
    int slotOf(int row, int column) {
        return Arrays.binarySearch(columns, starts[row], starts[row + 1], column);
    }
}
