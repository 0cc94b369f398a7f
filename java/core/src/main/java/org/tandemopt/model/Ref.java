package org.tandemopt.model;

/** Packs into one int what an operand is: a node or a constant of the {@link Tape}, a variable or a parameter. */
final class Ref {
    static final int NODE = 0;
    static final int CONSTANT = 1;
    static final int VARIABLE = 2;
    static final int PARAMETER = 3;

    /** How many items of one kind a model can hold. */
    static final int CAPACITY = 1 << 30;

    private Ref() {}

    static int of(int kind, int index) {
        return index << 2 | kind;
    }

    static int kind(int ref) {
        return ref & 3;
    }

    static int index(int ref) {
        return ref >>> 2;
    }

    static boolean isNode(int ref) {
        return kind(ref) == NODE;
    }
}
