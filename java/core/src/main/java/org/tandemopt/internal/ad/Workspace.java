package org.tandemopt.internal.ad;

/**
 * What one thread needs to run programs: registers, and a place for their outputs. Outputs are added to the result at
 * once, or held back until {@link #release}; the arithmetic is the same.
 */
final class Workspace {
    final double[][] registers;

    /** For each element of the block, what its outputs are multiplied by. */
    final double[] factors;

    private final int[] heldSlots;
    private final double[] heldTerms;
    private int held;

    /** With no room to hold outputs, it adds them at once. */
    Workspace(int registerCount, int blockLength, int room) {
        registers = new double[registerCount][blockLength];
        factors = new double[blockLength];
        heldSlots = new int[room];
        heldTerms = new double[room];
    }

    /** Adds sign × factor × output to the slots from {@code from} on. A zero factor adds nothing, even to NaN. */
    void emit(double[] output, int n, double sign, double[] result, int[] slots, int from) {
        if (heldSlots.length == 0) {
            add(output, n, sign, result, slots, from);
        } else if (result.length == 1) {
            heldSlots[held] = 0;
            heldTerms[held++] = sign * Blocks.dot(factors, output, n);
        } else {
            System.arraycopy(slots, from, heldSlots, held, n);
            for (int i = 0; i < n; i++) {
                heldTerms[held + i] = factors[i] == 0 ? 0 : sign * factors[i] * output[i];
            }
            held += n;
        }
    }

    /** Adds the outputs that were held back. */
    void release(double[] result) {
        for (int k = 0; k < held; k++) {
            result[heldSlots[k]] += heldTerms[k];
        }
        held = 0;
    }

    private void add(double[] output, int n, double sign, double[] result, int[] slots, int from) {
        if (result.length == 1) {
            result[0] += sign * Blocks.dot(factors, output, n);
        } else {
            Blocks.scatter(result, slots, from, sign, factors, output, n);
        }
    }
}
