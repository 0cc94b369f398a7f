package org.tandemopt.internal.diagnosis;

import java.util.Arrays;

/** Many stacks of numbers in shared arrays, so that a million of them are not a million objects. */
final class IntStacks {
    private static final int NONE = -1;

    private final int[] tops;
    private int[] values = new int[16];
    private int[] below = new int[16];
    private int used;
    private int free = NONE;

    IntStacks(int count) {
        tops = new int[count];
        Arrays.fill(tops, NONE);
    }

    boolean isEmpty(int stack) {
        return tops[stack] == NONE;
    }

    void push(int stack, int value) {
        int cell = takeCell();
        values[cell] = value;
        below[cell] = tops[stack];
        tops[stack] = cell;
    }

    int pop(int stack) {
        int cell = tops[stack];
        tops[stack] = below[cell];
        below[cell] = free;
        free = cell;
        return values[cell];
    }

    private int takeCell() {
        if (free != NONE) {
            int cell = free;
            free = below[cell];
            return cell;
        }
        if (used == values.length) {
            values = Arrays.copyOf(values, used + used / 2);
            below = Arrays.copyOf(below, values.length);
        }
        return used++;
    }
}
