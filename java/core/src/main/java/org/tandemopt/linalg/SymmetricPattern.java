package org.tandemopt.linalg;

import java.nio.IntBuffer;
import java.util.Arrays;

/**
 * Where a symmetric matrix has entries: its upper triangle in compressed rows. Each row starts at its diagonal and has
 * strictly increasing columns. No other kind of pattern can be built, so native code may rely on that.
 */
public final class SymmetricPattern {
    final int[] rowStart;
    final int[] columns;

    private SymmetricPattern(int[] rowStart, int[] columns) {
        this.rowStart = rowStart;
        this.columns = columns;
    }

    /**
     * Builds a pattern, in linear time, from triplets in either triangle. Duplicates share a slot, and every diagonal
     * entry gets one.
     *
     * @param slotsOut receives the slot of each triplet
     */
    public static SymmetricPattern of(int size, int[] rows, int[] columns, int[] slotsOut) {
        check(size, rows, columns, slotsOut);
        int[] columnStart = new int[size + 1];
        int[] byColumn = sortByColumn(rows, columns, columnStart);
        int[] rowStart = countDistinct(rows, columns, byColumn, columnStart);
        int[] compressed = new int[rowStart[size]];
        int[] last = Arrays.copyOf(rowStart, size);
        for (int column = 0; column < size; column++) {
            compressed[rowStart[column]] = column;
            for (int at = columnStart[column]; at < columnStart[column + 1]; at++) {
                int triplet = byColumn[at];
                int row = Math.min(rows[triplet], columns[triplet]);
                if (compressed[last[row]] != column) {
                    compressed[++last[row]] = column;
                }
                slotsOut[triplet] = last[row];
            }
        }
        return new SymmetricPattern(rowStart, compressed);
    }

    private static void check(int size, int[] rows, int[] columns, int[] slots) {
        if (size < 0) {
            throw new IllegalArgumentException("The size of a matrix cannot be negative: " + size);
        }
        if (rows.length != columns.length || slots.length < rows.length) {
            throw new IllegalArgumentException("Triplets have " + rows.length + " rows, " + columns.length
                    + " columns and " + slots.length + " slots");
        }
        for (int k = 0; k < rows.length; k++) {
            if (rows[k] < 0 || rows[k] >= size || columns[k] < 0 || columns[k] >= size) {
                throw new IllegalArgumentException(
                        "Entry (" + rows[k] + ", " + columns[k] + ") lies outside a matrix of size " + size);
            }
        }
    }

    private static int[] sortByColumn(int[] rows, int[] columns, int[] columnStart) {
        for (int k = 0; k < rows.length; k++) {
            columnStart[Math.max(rows[k], columns[k])]++;
        }
        Counts.toEnds(columnStart);
        int[] sorted = new int[rows.length];
        for (int k = rows.length - 1; k >= 0; k--) {
            sorted[--columnStart[Math.max(rows[k], columns[k])]] = k;
        }
        return sorted;
    }

    private static int[] countDistinct(int[] rows, int[] columns, int[] byColumn, int[] columnStart) {
        int size = columnStart.length - 1;
        int[] rowStart = new int[size + 1];
        int[] lastColumn = new int[size];
        for (int column = 0; column < size; column++) {
            lastColumn[column] = column;
            rowStart[column + 1] = 1;
            for (int at = columnStart[column]; at < columnStart[column + 1]; at++) {
                int row = Math.min(rows[byColumn[at]], columns[byColumn[at]]);
                if (lastColumn[row] != column) {
                    lastColumn[row] = column;
                    rowStart[row + 1]++;
                }
            }
        }
        Counts.toEnds(rowStart);
        return rowStart;
    }

    /** The number of rows, and of columns. */
    public int size() {
        return rowStart.length - 1;
    }

    /** The number of slots: the entries on and above the diagonal. */
    public int entries() {
        return columns.length;
    }

    /** The slot of a row's diagonal entry, which is the row's first. */
    public int diagonalSlot(int row) {
        return rowStart[row];
    }

    /** One past the last slot of a row. */
    public int endSlot(int row) {
        return rowStart[row + 1];
    }

    /** The column of the entry in a slot. */
    public int column(int slot) {
        return columns[slot];
    }

    /** Writes the zero-based compressed-row arrays, of {@code size() + 1} and {@code entries()} elements. */
    public void copyTo(IntBuffer rowStartOut, IntBuffer columnsOut) {
        rowStartOut.put(0, rowStart);
        columnsOut.put(0, columns);
    }
}
