package org.tandemopt.internal.diagnosis;

import java.util.Arrays;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;

/** Many stacks of numbers in shared arrays, so that a million of them are not a million objects. */
final class IntStacks {
    private static final int NONE = -1;

    private final int[] tops;
    private final IntArrayList values = new IntArrayList();
    private final IntArrayList below = new IntArrayList();
    private int free = NONE;

    IntStacks(int count) {
        tops = new int[count];
        Arrays.fill(tops, NONE);
    }

    boolean isEmpty(int stack) {
        return tops[stack] == NONE;
    }

    void push(int stack, int value) {
        int cell = free;
        if (cell == NONE) {
            cell = values.size();
            values.add(value);
            below.add(tops[stack]);
        } else {
            free = below.get(cell);
            values.set(cell, value);
            below.set(cell, tops[stack]);
        }
        tops[stack] = cell;
    }

    int pop(int stack) {
        int cell = tops[stack];
        tops[stack] = below.get(cell);
        below.set(cell, free);
        free = cell;
        return values.get(cell);
    }
}
