package org.tandemopt.linalg;

import java.util.Arrays;

/** The result of analysis: the fronts, the entries and rows of each, and the work they take if no pivot is delayed. */
final class AssemblyPlan {
    final FrontOrder order;
    final PermutedPattern entries;

    /** Where each front's border starts: the later positions that its pivots touch, in increasing order. */
    final int[] borderStart;

    int[] borders;
    long factorEntries;
    double multiplications;

    AssemblyPlan(SymmetricPattern pattern, FrontOrder order) {
        this.order = order;
        entries = new PermutedPattern(pattern, order.rows);
        borderStart = new int[order.fronts() + 1];
        borders = new int[pattern.size()];
        int[] seenBy = new int[pattern.size()];
        int[] waiting = new int[order.fronts()];
        int depth = 0;
        for (int front = 0; front < order.fronts(); front++) {
            depth -= order.children[front];
            findBorder(front, waiting, depth, seenBy);
            waiting[depth++] = front;
            int pivots = order.firstPivot[front + 1] - order.firstPivot[front];
            int border = borderStart[front + 1] - borderStart[front];
            factorEntries += (long) pivots * border + (long) pivots * (pivots - 1) / 2;
            multiplications += multiplications(pivots, border);
        }
    }

    /** The work of eliminating {@code pivots} rows from a front that has {@code border} more. */
    static double multiplications(double pivots, double border) {
        return pivots * (border * (border + pivots) + pivots * pivots / 3) / 2;
    }

    private void findBorder(int front, int[] waiting, int firstChild, int[] seenBy) {
        int first = borderStart[front];
        if (borders.length - first < seenBy.length - order.firstPivot[front + 1]) {
            borders = Arrays.copyOf(borders, Counts.grown((long) first + seenBy.length));
        }
        borderStart[front + 1] = first;
        int[] columnStart = entries.columnStart;
        extend(
                front,
                entries.rows,
                columnStart[order.firstPivot[front]],
                columnStart[order.firstPivot[front + 1]],
                seenBy);
        for (int k = 0; k < order.children[front]; k++) {
            int child = waiting[firstChild + k];
            extend(front, borders, borderStart[child], borderStart[child + 1], seenBy);
        }
        Arrays.sort(borders, first, borderStart[front + 1]);
    }

    private void extend(int front, int[] positions, int from, int to, int[] seenBy) {
        int firstLater = order.firstPivot[front + 1];
        for (int at = from; at < to; at++) {
            int position = positions[at];
            if (position >= firstLater && seenBy[position] != front + 1) {
                seenBy[position] = front + 1;
                borders[borderStart[front + 1]++] = position;
            }
        }
    }
}
