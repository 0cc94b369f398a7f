package org.tandemopt.internal.diagnosis;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Sorts indices without boxing them. */
final class Ranking {
    private Ranking() {}

    /** The items by falling score, which is not negative. Scores equal to six digits keep the order of the indices. */
    static int[] descending(IntStream items, IntToDoubleFunction score) {
        long[] keys =
                items.mapToLong(item -> keyOf(item, score.applyAsDouble(item))).toArray();
        Arrays.sort(keys);
        return Arrays.stream(keys).mapToInt(key -> (int) key).toArray();
    }

    private static long keyOf(int item, double score) {
        long leadingBits = Double.doubleToLongBits(Math.abs(score)) >>> Integer.SIZE;
        return (-leadingBits << Integer.SIZE) | item;
    }
}
