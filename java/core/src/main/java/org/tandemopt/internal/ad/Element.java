package org.tandemopt.internal.ad;

import java.util.Arrays;

/** One small term, taken apart into its shape and what fills the holes. Reused for every term. */
final class Element {
    private static final int LARGEST_COMMON_EXPONENT = 16;

    final Shape shape = new Shape(64);
    int[] inputs = new int[16];
    int inputCount;
    double[] constants = new double[16];
    int constantCount;

    private final int firstParameter;
    private final int firstIntermediate;

    Element(int firstParameter, int firstIntermediate) {
        this.firstParameter = firstParameter;
        this.firstIntermediate = firstIntermediate;
    }

    void extract(Tape tape, int root) {
        shape.reset(null);
        inputCount = 0;
        constantCount = 0;
        visit(tape, root);
    }

    /** The arguments must be distinct variables or intermediates. */
    void setCall(UserFunction function, int[] arguments) {
        shape.reset(function);
        inputCount = 0;
        constantCount = 0;
        for (int argument : arguments) {
            appendInput(argument);
        }
    }

    // The recursion is no deeper than an element is large.
    private void visit(Tape tape, int node) {
        int kind = tape.kind(node);
        if (kind == Tape.INPUT) {
            appendInput(tape.first(node));
        } else if (kind == Tape.CONSTANT) {
            appendConstant(tape.value(node));
        } else {
            Op op = Op.of(kind);
            int second = tape.second(node);
            visit(tape, tape.first(node));
            if (op == Op.POWER && tape.isConstant(second) && isCommonExponent(tape.value(second))) {
                shape.append(Shape.HALVES, (int) (2 * tape.value(second)));
            } else if (op.arity() == 2) {
                visit(tape, second);
            }
            shape.append(kind, 0);
        }
    }

    /** Whether multiplications and a square root can stand for this power. */
    static boolean isCommonExponent(double exponent) {
        return Math.abs(exponent) <= LARGEST_COMMON_EXPONENT && 2 * exponent == (int) (2 * exponent);
    }

    private void appendInput(int index) {
        int hole = 0;
        while (hole < inputCount && inputs[hole] != index) {
            hole++;
        }
        if (hole == inputCount) {
            if (hole == inputs.length) {
                inputs = Arrays.copyOf(inputs, 2 * hole);
            }
            inputs[inputCount++] = index;
        }
        boolean parameter = index >= firstParameter && index < firstIntermediate;
        shape.append(parameter ? Shape.PARAMETER : Shape.INPUT, hole);
    }

    private void appendConstant(double value) {
        if (constantCount == constants.length) {
            constants = Arrays.copyOf(constants, 2 * constantCount);
        }
        shape.append(Shape.CONSTANT, constantCount);
        constants[constantCount++] = value;
    }
}
