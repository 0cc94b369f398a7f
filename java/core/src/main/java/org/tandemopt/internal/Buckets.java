package org.tandemopt.internal;

import java.util.function.IntUnaryOperator;

/** The numbers below a count, sorted by a key: those with key k are {@code items[starts[k]..starts[k + 1])}. */
public final class Buckets {
    public final int[] starts;
    public final int[] items;

    public Buckets(int count, int keys, IntUnaryOperator keyOf) {
        starts = new int[keys + 1];
        items = new int[count];
        for (int item = 0; item < count; item++) {
            starts[keyOf.applyAsInt(item) + 1]++;
        }
        for (int key = 0; key < keys; key++) {
            starts[key + 1] += starts[key];
        }
        int[] next = starts.clone();
        for (int item = 0; item < count; item++) {
            items[next[keyOf.applyAsInt(item)]++] = item;
        }
    }
}
