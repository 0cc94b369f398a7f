package org.tandemopt.linalg;

/** An order of the rows, cut into fronts that each follow their descendants directly. */
final class FrontOrder {
    /** The row of the matrix at each position. */
    final int[] rows;

    /** The first position of each front, and then the number of rows. */
    final int[] firstPivot;

    /** How many children each front has. */
    final int[] children;

    FrontOrder(int size, int fronts) {
        rows = new int[size];
        firstPivot = new int[fronts + 1];
        firstPivot[fronts] = size;
        children = new int[fronts];
    }

    /** All rows in one front, which makes the factorisation a dense one. */
    static FrontOrder single(int size) {
        FrontOrder order = new FrontOrder(size, 1);
        for (int row = 0; row < size; row++) {
            order.rows[row] = row;
        }
        return order;
    }

    int pivots(int front) {
        return firstPivot[front + 1] - firstPivot[front];
    }

    int fronts() {
        return children.length;
    }
}
