package org.tandemopt.internal.diagnosis;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.eclipse.collections.impl.map.mutable.primitive.IntIntHashMap;

/** Says how unlike the rest of its model a row looks: by its name, its bounds, its length and its stencil. */
final class Rarity {
    private final Sample sample;
    private final List<Trait> traits = new ArrayList<>();

    private record Trait(IntUnaryOperator ofRow, IntIntHashMap counts) {}

    Rarity(Sample sample) {
        this.sample = sample;
        count(this::nameWithoutDigits);
        count(i -> Objects.hash(sample.problem.rowLowerBound(i), sample.problem.rowUpperBound(i)));
        count(i -> sample.pattern.starts[i + 1] - sample.pattern.starts[i]);
        count(this::stencil);
    }

    /** One for a row that is unique in every way, and less the more rows resemble it. */
    double of(int row) {
        double product = 1;
        for (Trait trait : traits) {
            product *= trait.counts().get(trait.ofRow().applyAsInt(row));
        }
        return Math.pow(product, -1.0 / traits.size());
    }

    private void count(IntUnaryOperator ofRow) {
        IntIntHashMap counts = new IntIntHashMap();
        for (int i = 0; i < sample.rows.length; i++) {
            counts.addToValue(ofRow.applyAsInt(i), 1);
        }
        traits.add(new Trait(ofRow, counts));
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
