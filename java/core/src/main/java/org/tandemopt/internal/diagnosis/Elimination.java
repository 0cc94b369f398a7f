package org.tandemopt.internal.diagnosis;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.eclipse.collections.impl.list.mutable.primitive.DoubleArrayList;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;
import org.eclipse.collections.impl.map.mutable.primitive.IntDoubleHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Sparse Gaussian elimination on some rows of a Jacobian, each scaled to a largest entry of one. A row that cancels to
 * nothing depends on the rows that were subtracted from it. The sparsest column goes first, with its shortest row among
 * those with a large entry. Rows are hash maps, so that updating a dense one costs no more than a sparse one.
 */
final class Elimination {
    private static final double PIVOT_THRESHOLD = 0.1;

    /** An entry this much smaller than the largest that its row has had is rounding error. */
    private static final double ROUNDING = 1e-13;

    /** Columns with this many entries or more are taken in any order. */
    private static final int LONGEST_QUEUE = 1000;

    private final Sample sample;
    private final double cancellation;
    private final @Nullable IntDoubleHashMap[] rows;
    private final boolean[] remaining;
    private final double[] rowSizes;
    private final int[] columnCounts;
    private final int[] seenInColumn;

    /** These two may hold stale items, which are skipped when they come up. */
    private final IntStacks rowsOfColumn;

    private final IntStacks columnsByCount = new IntStacks(LONGEST_QUEUE + 1);

    /** Operation k subtracted {@code factors[k]} times row {@code sources[k]} from row {@code targets[k]}. */
    private final IntArrayList targets = new IntArrayList();

    private final IntArrayList sources = new IntArrayList();
    private final DoubleArrayList factors = new DoubleArrayList();
    private final IntArrayList cancelled = new IntArrayList();
    private final IntArrayList candidates = new IntArrayList();
    private int lowestCount;
    private long work;

    /** A difference counts as zero if it is below {@code cancellation} times its terms. */
    Elimination(Sample sample, IntPredicate included, double cancellation) {
        this.sample = sample;
        this.cancellation = cancellation;
        rows = new IntDoubleHashMap[sample.rows.length];
        remaining = new boolean[rows.length];
        rowSizes = new double[rows.length];
        seenInColumn = new int[rows.length];
        columnCounts = new int[sample.x.length];
        rowsOfColumn = new IntStacks(sample.x.length);
        IntStream.range(0, rows.length).filter(included).forEach(this::include);
        for (int j = 0; j < columnCounts.length; j++) {
            enqueue(j);
        }
    }

    private void include(int i) {
        remaining[i] = true;
        rowSizes[i] = 1;
        seenInColumn[i] = -1;
        for (int slot = sample.pattern.starts[i]; slot < sample.pattern.starts[i + 1]; slot++) {
            if (sample.jacobian[slot] != 0) {
                columnCounts[sample.pattern.columns[slot]]++;
                rowsOfColumn.push(sample.pattern.columns[slot], i);
            }
        }
    }

    /** Eliminates until done, or until this many entries have been updated. Returns whether it is done. */
    boolean run(long budget) {
        while (lowestCount <= LONGEST_QUEUE && work <= budget) {
            if (columnsByCount.isEmpty(lowestCount)) {
                lowestCount++;
            } else {
                int column = columnsByCount.pop(lowestCount);
                if (Math.min(columnCounts[column], LONGEST_QUEUE) == lowestCount) {
                    eliminate(column);
                }
            }
        }
        return lowestCount > LONGEST_QUEUE;
    }

    /** The rows that cancelled. */
    int[] dependentRows() {
        return cancelled.toArray();
    }

    /** The weights under which the scaled rows add up to zero, with weight one for a row that cancelled. */
    double[] combination(int row) {
        double[] weights = new double[rows.length];
        weights[row] = 1;
        for (int k = targets.size() - 1; k >= 0; k--) {
            weights[sources.get(k)] -= factors.get(k) * weights[targets.get(k)];
        }
        return weights;
    }

    private void enqueue(int column) {
        int count = Math.min(columnCounts[column], LONGEST_QUEUE);
        if (count > 0) {
            columnsByCount.push(count, column);
            lowestCount = Math.min(lowestCount, count);
        }
    }

    private void eliminate(int column) {
        collectCandidates(column);
        int pivot = choosePivot(column);
        IntDoubleHashMap pivotRow = row(pivot);
        int[] columns = pivotRow.keySet().toArray();
        double[] values = pivotRow.values().toArray();
        for (int k = 0; k < candidates.size(); k++) {
            int target = candidates.get(k);
            if (target != pivot) {
                double factor = row(target).get(column) / pivotRow.get(column);
                targets.add(target);
                sources.add(pivot);
                factors.add(factor);
                subtract(target, factor, columns, values);
            }
        }
        retire(pivot);
        for (int j : columns) {
            columnCounts[j]--;
            enqueue(j);
        }
    }

    private void collectCandidates(int column) {
        candidates.clear();
        while (!rowsOfColumn.isEmpty(column)) {
            int i = rowsOfColumn.pop(column);
            if (remaining[i] && seenInColumn[i] != column && row(i).containsKey(column)) {
                seenInColumn[i] = column;
                candidates.add(i);
            }
        }
    }

    private int choosePivot(int column) {
        double largest = 0;
        for (int k = 0; k < candidates.size(); k++) {
            largest = Math.max(largest, relativeEntry(candidates.get(k), column));
        }
        int pivot = -1;
        for (int k = 0; k < candidates.size(); k++) {
            int i = candidates.get(k);
            boolean stable = !(relativeEntry(i, column) < PIVOT_THRESHOLD * largest);
            if (stable && (pivot < 0 || row(i).size() < row(pivot).size())) {
                pivot = i;
            }
        }
        return pivot;
    }

    private double relativeEntry(int i, int column) {
        return Math.abs(row(i).get(column)) / rowSizes[i];
    }

    private void subtract(int target, double factor, int[] columns, double[] values) {
        IntDoubleHashMap row = row(target);
        for (int k = 0; k < columns.length; k++) {
            double old = row.get(columns[k]);
            double updated = old - factor * values[k];
            if (Math.abs(updated) > Math.max(cancellation * Math.abs(old), ROUNDING * rowSizes[target])) {
                row.put(columns[k], updated);
                rowSizes[target] = Math.max(rowSizes[target], Math.abs(updated));
                if (old == 0) {
                    columnCounts[columns[k]]++;
                    rowsOfColumn.push(columns[k], target);
                }
            } else if (old != 0) {
                row.remove(columns[k]);
                columnCounts[columns[k]]--;
            }
        }
        work += columns.length;
        if (row.isEmpty()) {
            cancelled.add(target);
            retire(target);
        }
    }

    private void retire(int i) {
        remaining[i] = false;
        rows[i] = null;
    }

    /** Built on first use and dropped when retired, so that few exist at a time. */
    private IntDoubleHashMap row(int i) {
        IntDoubleHashMap row = rows[i];
        if (row == null) {
            SparseRows pattern = sample.pattern;
            row = new IntDoubleHashMap(pattern.starts[i + 1] - pattern.starts[i]);
            for (int slot = pattern.starts[i]; slot < pattern.starts[i + 1]; slot++) {
                if (sample.jacobian[slot] != 0) {
                    row.put(pattern.columns[slot], sample.jacobian[slot] / sample.rowNorms[i]);
                }
            }
            rows[i] = row;
        }
        return row;
    }
}
