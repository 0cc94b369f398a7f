package org.tandemopt;

import java.io.Serializable;
import java.nio.file.Path;

/** An immutable primal-dual point to start a solve from. Multipliers have the signs of {@link Solution}. */
public final class WarmStart implements Serializable {
    private static final long serialVersionUID = 1;

    private final double[] values;
    private final double[] duals;
    private final double[] boundDuals;
    private final double barrier;
    private final double penalty;

    private WarmStart(double[] values, double[] duals, double[] boundDuals, double barrier, double penalty) {
        this.values = values;
        this.duals = duals;
        this.boundDuals = boundDuals;
        this.barrier = barrier;
        this.penalty = penalty;
    }

    /** Returns a start with these variables, row multipliers and bound multipliers. */
    public static WarmStart of(double[] values, double[] duals, double[] boundDuals) {
        if (boundDuals.length != values.length) {
            throw new IllegalArgumentException(
                    "a warm start has " + values.length + " variables but " + boundDuals.length + " bound multipliers");
        }
        return new WarmStart(
                finiteCopy("variable", values),
                finiteCopy("row multiplier", duals),
                finiteCopy("bound multiplier", boundDuals),
                0,
                0);
    }

    /** Returns this start with the barrier and penalty parameters that an earlier solve ended with; 0 is unknown. */
    public WarmStart withBarrierAndPenalty(double lastBarrier, double lastPenalty) {
        if (!(lastBarrier >= 0 && lastPenalty >= 0 && Double.isFinite(lastBarrier + lastPenalty))) {
            throw new IllegalArgumentException(
                    "a warm start cannot have barrier " + lastBarrier + " and penalty " + lastPenalty);
        }
        return new WarmStart(values, duals, boundDuals, lastBarrier, lastPenalty);
    }

    /**
     * Reads a file that {@link #save} wrote, in this or an earlier release.
     *
     * @throws java.io.UncheckedIOException if it cannot be read, is damaged, or has a later format version
     */
    public static WarmStart load(Path file) {
        return WarmStartFile.read(file);
    }

    /**
     * Writes this start to a file, whole or not at all.
     *
     * @throws java.io.UncheckedIOException if it cannot be written
     */
    public void save(Path file) {
        WarmStartFile.write(this, file);
    }

    /** Returns a copy of the variables. */
    public double[] values() {
        return values.clone();
    }

    /** Returns a copy of the row multipliers. */
    public double[] duals() {
        return duals.clone();
    }

    /** Returns a copy of the bound multipliers. */
    public double[] boundDuals() {
        return boundDuals.clone();
    }

    /** Returns the last barrier parameter, or 0 if unknown. */
    public double barrier() {
        return barrier;
    }

    /** Returns the last penalty parameter, or 0 if unknown. */
    public double penalty() {
        return penalty;
    }

    private static double[] finiteCopy(String item, double[] numbers) {
        for (int i = 0; i < numbers.length; i++) {
            if (!Double.isFinite(numbers[i])) {
                throw new IllegalArgumentException(item + " " + i + " of a warm start is " + numbers[i]);
            }
        }
        return numbers.clone();
    }
}
