package org.tandemopt;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The positions of a sparse matrix's entries, as zero-based triplets in any order. Entries at one position add up. In a
 * symmetric matrix an entry off the diagonal is given once, in either triangle, and stands for its mirror image too.
 */
public final class Sparsity implements Serializable {
    private static final long serialVersionUID = 1;
    static final Sparsity EMPTY = new Sparsity(new int[0], new int[0]);

    private final int[] rows;
    private final int[] columns;

    private Sparsity(int[] rows, int[] columns) {
        this.rows = rows;
        this.columns = columns;
    }

    /** Returns the pattern whose entry k lies at {@code (rows[k], columns[k])}. */
    public static Sparsity of(int[] rows, int[] columns) {
        if (rows.length != columns.length) {
            throw new IllegalArgumentException(
                    "a pattern has " + rows.length + " row indices but " + columns.length + " column indices");
        }
        return new Sparsity(rows.clone(), columns.clone());
    }

    /** Returns the pattern of a full matrix, row by row. */
    public static Sparsity dense(int rowCount, int columnCount) {
        int size = checkedSize((long) rowCount * columnCount);
        Sparsity pattern = new Sparsity(new int[size], new int[size]);
        for (int k = 0; k < size; k++) {
            pattern.rows[k] = k / columnCount;
            pattern.columns[k] = k % columnCount;
        }
        return pattern;
    }

    /** Returns the pattern of a full symmetric matrix: its lower triangle, row by row. */
    public static Sparsity lowerTriangle(int order) {
        int size = checkedSize(order * (order + 1L) / 2);
        Sparsity pattern = new Sparsity(new int[size], new int[size]);
        int k = 0;
        for (int i = 0; i < order; i++) {
            for (int j = 0; j <= i; j++, k++) {
                pattern.rows[k] = i;
                pattern.columns[k] = j;
            }
        }
        return pattern;
    }

    private static int checkedSize(long size) {
        if (size < 0 || size > 1 << 28) {
            throw new IllegalArgumentException(
                    "a dense pattern cannot have " + size + " entries; give the sparse pattern instead");
        }
        return (int) size;
    }

    /** Returns the number of entries. */
    public int size() {
        return rows.length;
    }

    /** Returns the row of one entry. */
    public int row(int entry) {
        return rows[entry];
    }

    /** Returns the column of one entry. */
    public int column(int entry) {
        return columns[entry];
    }

    boolean hasEntriesOf(@Nullable Sparsity other) {
        return other != null && Arrays.equals(rows, other.rows) && Arrays.equals(columns, other.columns);
    }

    void requireWithin(String matrix, int rowCount, int columnCount) {
        for (int k = 0; k < rows.length; k++) {
            if (rows[k] < 0 || rows[k] >= rowCount || columns[k] < 0 || columns[k] >= columnCount) {
                throw new IllegalArgumentException("entry " + k + " of the " + matrix + " pattern lies at (" + rows[k]
                        + ", " + columns[k] + "), outside its " + rowCount + " by " + columnCount + " matrix");
            }
        }
    }
}
