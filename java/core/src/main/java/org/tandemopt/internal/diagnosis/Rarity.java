package org.tandemopt.internal.diagnosis;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Says how unlike the rest of its model a row looks: by its name, its bounds, its length and its stencil. */
final class Rarity {
    private static final int TRAITS = 4;

    private final Sample sample;

    /** For each row, the product over the traits of how many rows share its own. */
    private final double[] likeness;

    Rarity(Sample sample) {
        this.sample = sample;
        likeness = new double[sample.rows.length];
        Arrays.fill(likeness, 1);
        count(this::nameWithoutDigits);
        count(i -> Objects.hash(sample.problem.rowLowerBound(i), sample.problem.rowUpperBound(i)));
        count(i -> sample.pattern.starts[i + 1] - sample.pattern.starts[i]);
        count(this::stencil);
    }

    /** One for a row that is unique in every way, and less the more rows resemble it. */
    double of(int row) {
        return Math.pow(likeness[row], -1.0 / TRAITS);
    }

    private void count(IntUnaryOperator ofRow) {
        int[] traits = IntStream.range(0, likeness.length).map(ofRow).toArray();
        Map<Integer, Integer> counts = new HashMap<>();
        for (int trait : traits) {
            counts.merge(trait, 1, Integer::sum);
        }
        Arrays.setAll(likeness, i -> likeness[i] * counts.getOrDefault(traits[i], 1));
    }

    private int nameWithoutDigits(int row) {
        String name = sample.problem.rowName(row);
        int hash = 0;
        for (int k = 0; k < name.length() && name.charAt(k) != '['; k++) {
            hash = Character.isDigit(name.charAt(k)) ? hash : 31 * hash + name.charAt(k);
        }
        return hash;
    }

    private int stencil(int row) {
        SparseRows pattern = sample.pattern;
        int hash = 0;
        for (int slot = pattern.starts[row] + 1; slot < pattern.starts[row + 1]; slot++) {
            hash = 31 * hash + pattern.columns[slot] - pattern.columns[slot - 1];
        }
        return hash;
    }
}
