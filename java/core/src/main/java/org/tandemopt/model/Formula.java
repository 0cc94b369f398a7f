package org.tandemopt.model;

import java.util.StringJoiner;
import org.tandemopt.internal.ad.Op;

/** Writes expressions as text for messages and debuggers. What lies too deep, or too far right, becomes "...". */
final class Formula {
    private static final int DEEPEST = 8;
    private static final int MOST_OPERATIONS = 24;
    private static final int FUNCTION = 5;

    private final Model model;
    private int operations;

    private Formula(Model model) {
        this.model = model;
    }

    static String of(Model model, int ref) {
        return new Formula(model).text(ref, 0, 0);
    }

    static String of(double value) {
        return value == Math.rint(value) && Math.abs(value) < 1e15
                ? Long.toString((long) value)
                : Double.toString(value);
    }

    /** Describes an operation that could not be made. */
    static String of(Op op, Object a, Object b) {
        if (precedence(op) == FUNCTION || op.arity() == 1) {
            return op.symbol() + "(" + a + (op.arity() == 1 ? "" : ", " + b) + ")";
        }
        return enclosed(a) + " " + op.symbol() + " " + enclosed(b);
    }

    private static String enclosed(Object operand) {
        String text = operand.toString();
        return text.contains(" ") ? "(" + text + ")" : text;
    }

    private String text(int ref, int depth, int context) {
        return switch (Ref.kind(ref)) {
            case Ref.VARIABLE -> model.variables.nameOf(Ref.index(ref));
            case Ref.PARAMETER -> model.parameters.nameOf(Ref.index(ref));
            case Ref.CONSTANT -> of(model.tape.value(ref));
            default -> depth == DEEPEST || ++operations > MOST_OPERATIONS ? "..." : node(ref, depth + 1, context);
        };
    }

    private String node(int node, int depth, int context) {
        Tape tape = model.tape;
        Op op = tape.op(node);
        if (op == null || precedence(op) == FUNCTION) {
            UserFunction function = tape.function(node);
            String name = op != null ? op.symbol() : function != null ? function.toString() : "ifThenElse";
            StringJoiner call = new StringJoiner(", ", name + "(", ")");
            for (int k = 0; k < tape.operandCount(node); k++) {
                call.add(text(tape.operand(node, k), depth, 0));
            }
            return call.toString();
        }
        int precedence = precedence(op);
        String text = op == Op.NEGATE
                ? "-" + text(tape.operand(node, 0), depth, precedence + 1)
                : text(tape.operand(node, 0), depth, op == Op.POWER ? precedence + 1 : precedence)
                        + (op == Op.POWER ? "^" : " " + op.symbol() + " ")
                        + text(tape.operand(node, 1), depth, precedence + 1);
        return precedence < context ? "(" + text + ")" : text;
    }

    private static int precedence(Op op) {
        return switch (op) {
            case AND, OR -> 0;
            case LESS, LESS_OR_EQUAL, EQUAL, GREATER_OR_EQUAL, GREATER -> 1;
            case ADD, SUBTRACT -> 2;
            case MULTIPLY, DIVIDE, NEGATE -> 3;
            case POWER -> 4;
            default -> FUNCTION;
        };
    }
}
