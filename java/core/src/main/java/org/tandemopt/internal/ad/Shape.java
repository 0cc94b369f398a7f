package org.tandemopt.internal.ad;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An element with holes for its inputs and constants, as tokens in postfix order. A token holds a
 * kind, which is the code of an {@link Op} or one of the constants here, and an argument.
 */
final class Shape implements Serializable {
    private static final long serialVersionUID = 1;

    /** A variable or an intermediate; the argument numbers the element's inputs. */
    static final int INPUT = -1;

    /** An input without derivatives. */
    static final int PARAMETER = -2;

    /** The argument numbers the element's constants. */
    static final int CONSTANT = -3;

    /** A common exponent, which is part of the shape; the argument is twice its value. */
    static final int HALVES = -4;

    private int[] tokens;
    private int length;
    private int hash;

    /** If present, the element is this function of all its inputs. */
    private @Nullable UserFunction function;

    Shape(int capacity) {
        tokens = new int[capacity];
    }

    void reset(@Nullable UserFunction called) {
        length = 0;
        hash = System.identityHashCode(called);
        function = called;
    }

    void append(int kind, int argument) {
        if (length == tokens.length) {
            tokens = Arrays.copyOf(tokens, 2 * length);
        }
        int token = (argument << 8) | (kind & 0xFF);
        tokens[length++] = token;
        hash = hash * 0x01000193 + token;
    }

    Shape copy() {
        Shape copy = new Shape(length);
        System.arraycopy(tokens, 0, copy.tokens, 0, length);
        copy.length = length;
        copy.hash = hash;
        copy.function = function;
        return copy;
    }

    int length() {
        return length;
    }

    int kind(int position) {
        return (byte) tokens[position];
    }

    int argument(int position) {
        return tokens[position] >> 8;
    }

    @Nullable
    UserFunction function() {
        return function;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        if (!(other instanceof Shape shape) || shape.length != length || shape.function != function) {
            return false;
        }
        for (int i = 0; i < length; i++) {
            if (tokens[i] != shape.tokens[i]) {
                return false;
            }
        }
        return true;
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
