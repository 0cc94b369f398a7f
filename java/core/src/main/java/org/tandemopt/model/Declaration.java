package org.tandemopt.model;

import java.io.Serializable;

/**
 * Consecutive items under one name.
 *
 * @param indices how many indices a member has: 0, 1 or 2
 * @param from the lowest first index
 * @param rows the extent of the first index
 * @param columns the extent of the second index
 * @param first the position of the first member among the model's items of its kind
 */
record Declaration(String name, int indices, int from, int rows, int columns, int first) implements Serializable {
    Declaration {
        if (name.isBlank() || name.indexOf('\n') >= 0 || name.indexOf('\r') >= 0) {
            throw new IllegalArgumentException("a name must be one line that is not blank, not '" + name + "'");
        }
        if (rows < 0 || columns < 0 || (long) rows * columns + first > Ref.CAPACITY) {
            throw new IllegalArgumentException(
                    name + " cannot have " + rows + (indices == 2 ? " by " + columns : "") + " members");
        }
    }

    static Declaration scalar(String name) {
        return new Declaration(name, 0, 0, 1, 1, 0);
    }

    static Declaration vector(String name, int from, int size) {
        return new Declaration(name, 1, from, size, 1, 0);
    }

    static Declaration grid(String name, int rows, int columns) {
        return new Declaration(name, 2, 0, rows, columns, 0);
    }

    Declaration startingAt(int position) {
        return new Declaration(name, indices, from, rows, columns, position);
    }

    Declaration row(int i) {
        if (i < 0 || i >= rows) {
            throw outside(Integer.toString(i));
        }
        return vector(name + "[" + i + "]", 0, columns).startingAt(first + i * columns);
    }

    int size() {
        return rows * columns;
    }

    int at(int k) {
        if (k < from || (long) k - from >= rows) {
            throw outside(Integer.toString(k));
        }
        return first + k - from;
    }

    int at(int i, int j) {
        if (i < 0 || i >= rows || j < 0 || j >= columns) {
            throw outside(i + "," + j);
        }
        return first + i * columns + j;
    }

    private IndexOutOfBoundsException outside(String index) {
        String members = size() == 0 ? "is empty" : "runs from " + member(0) + " to " + member(size() - 1);
        return new IndexOutOfBoundsException("there is no " + name + "[" + index + "]; " + name + " " + members);
    }

    String member(int offset) {
        return switch (indices) {
            case 0 -> name;
            case 1 -> name + "[" + (from + offset) + "]";
            default -> name + "[" + offset / columns + "," + offset % columns + "]";
        };
    }

    void requireLength(String what, int length) {
        if (length != size()) {
            throw new IllegalArgumentException(name + " has " + size() + " members, but got " + length + " " + what);
        }
    }
}
