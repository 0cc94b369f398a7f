package org.tandemopt.linalg;

import java.util.Arrays;

/** What eliminated fronts leave for their parents: packed lower triangles, with delayed rows first. */
final class ContributionStack {
    private final int[] sizes;
    private final int[] delays;
    private int[] variables = new int[64];
    private double[] values = new double[256];
    private int depth;
    private int variableTop;
    private int valueTop;

    ContributionStack(int fronts) {
        sizes = new int[fronts];
        delays = new int[fronts];
    }

    void clear() {
        depth = 0;
        variableTop = 0;
        valueTop = 0;
    }

    /** Keeps the part of a front that was not eliminated. */
    void push(Front front) {
        int size = front.size - front.eliminated;
        long needed = valueTop + (long) size * (size + 1) / 2;
        if (needed > values.length) {
            values = Arrays.copyOf(values, Counts.grown(needed));
        }
        if (variableTop + size > variables.length) {
            variables = Arrays.copyOf(variables, Counts.grown((long) variableTop + size));
        }
        sizes[depth] = size;
        delays[depth++] = front.candidates - front.eliminated;
        for (int j = front.eliminated; j < front.size; j++) {
            variables[variableTop++] = front.variables[j];
            System.arraycopy(front.columns[j], j, values, valueTop, front.size - j);
            valueTop += front.size - j;
        }
    }

    /** The number of delayed rows in the top {@code blocks} blocks. */
    int delayed(int blocks) {
        int total = 0;
        for (int block = depth - blocks; block < depth; block++) {
            total += delays[block];
        }
        return total;
    }

    /**
     * Adds the top block to a front and drops it.
     *
     * @param localIndex the row in the front of each variable that is not delayed
     * @param firstDelayed the row of the front from which the block's delayed variables are placed
     * @return the row after the last one placed
     */
    int popInto(Front front, int[] localIndex, int firstDelayed) {
        int size = sizes[--depth];
        int delayed = delays[depth];
        int end = variableTop;
        variableTop -= size;
        valueTop -= (int) ((long) size * (size + 1) / 2);
        int[] rows = variables;
        for (int k = 0; k < size; k++) {
            int variable = rows[variableTop + k];
            int row = k < delayed ? firstDelayed + k : localIndex[variable];
            front.variables[row] = variable;
            rows[variableTop + k] = row;
        }
        double[] packed = values;
        int at = valueTop;
        for (int j = variableTop; j < end; j++) {
            double[] column = front.columns[rows[j]];
            int offset = at - j;
            for (int i = j; i < end; i++) {
                column[rows[i]] += packed[offset + i];
            }
            at += end - j;
        }
        return firstDelayed + delayed;
    }
}
