package org.tandemopt.internal.presolve.linear;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tandemopt.internal.Buckets;

/**
 * The linear rows {@code a'x + constant}, under the user's indices. Each column stands once in a row and no coefficient
 * is zero. Other rows are empty. Fixed variables keep their entries, since their multipliers need them.
 */
public final class RowMatrix {
    final int rowCount;
    final int columnCount;
    final int[] starts;
    final double[] constants;

    /** The sum of the magnitudes that were added up to each constant. */
    final double[] constantSizes;

    int[] columns;
    double[] values;

    private int[] positions;
    private double[] termSizes = new double[16];
    private int entries;
    private int completeRows;
    private @Nullable Buckets byColumn;

    /** Starts an empty matrix, which {@link #add} and {@link #endRow} fill row by row. */
    public RowMatrix(int rowCount, int columnCount, int mostEntries) {
        this.rowCount = rowCount;
        this.columnCount = columnCount;
        starts = new int[rowCount + 1];
        constants = new double[rowCount];
        constantSizes = new double[rowCount];
        columns = new int[mostEntries];
        values = new double[mostEntries];
        positions = new int[columnCount];
        Arrays.fill(positions, -1);
    }

    public void add(int column, double value) {
        int first = starts[completeRows];
        if (positions[column] < 0) {
            if (entries - first == termSizes.length) {
                termSizes = Arrays.copyOf(termSizes, 2 * termSizes.length);
            }
            termSizes[entries - first] = 0;
            columns[entries] = column;
            values[entries] = 0;
            positions[column] = entries++;
        }
        values[positions[column]] += value;
        termSizes[positions[column] - first] += Math.abs(value);
    }

    public void addConstant(double value, double size) {
        constants[completeRows] += value;
        constantSizes[completeRows] += size;
    }

    public void endRow() {
        int first = starts[completeRows];
        int kept = first;
        for (int k = first; k < entries; k++) {
            positions[columns[k]] = -1;
            if (Rounding.cleaned(values[k], termSizes[k - first]) != 0) {
                columns[kept] = columns[k];
                values[kept++] = values[k];
            }
        }
        entries = kept;
        starts[++completeRows] = kept;
        if (completeRows == rowCount) {
            positions = new int[0];
        }
    }

    public int length(int row) {
        return starts[row + 1] - starts[row];
    }

    public boolean isEmpty(int row) {
        return length(row) == 0;
    }

    /** The rows that each column has an entry in. */
    Buckets rowsByColumn() {
        if (byColumn == null) {
            int[] rowOf = new int[entries];
            for (int i = 0; i < rowCount; i++) {
                Arrays.fill(rowOf, starts[i], starts[i + 1], i);
            }
            byColumn = new Buckets(entries, columnCount, k -> columns[k]);
            for (int k = 0; k < entries; k++) {
                byColumn.items[k] = rowOf[byColumn.items[k]];
            }
        }
        return byColumn;
    }

    /** Adds a multiple of one row to a vector over the columns. */
    void addRowTo(double[] vector, int row, double multiple) {
        if (multiple != 0) {
            for (int k = starts[row]; k < starts[row + 1]; k++) {
                vector[columns[k]] += multiple * values[k];
            }
        }
    }
}
