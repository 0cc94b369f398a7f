package org.tandemopt.model;

import org.eclipse.collections.impl.map.mutable.primitive.IntDoubleHashMap;
import org.eclipse.collections.impl.stack.mutable.primitive.DoubleArrayStack;
import org.tandemopt.Solution;
import org.tandemopt.internal.ad.Op;

/** Computes one expression at a solution, with the parameters that it was solved for. */
final class Valuation extends PostOrder {
    private final Model model;
    private final Solution solution;
    private final DoubleArrayStack stack = new DoubleArrayStack();
    private final IntDoubleHashMap known = new IntDoubleHashMap();
    private double[] parameters = {};

    Valuation(Model model, Solution solution) {
        super(model.tape);
        this.model = model;
        this.solution = solution;
    }

    double valueOf(int ref) {
        walk(ref);
        return stack.pop();
    }

    @Override
    void leaf(int ref) {
        stack.push(
                switch (Ref.kind(ref)) {
                    case Ref.VARIABLE -> solution.value(new Variable(model, Ref.index(ref)));
                    case Ref.PARAMETER -> parameter(new Parameter(model, Ref.index(ref)));
                    default -> tape.value(ref);
                });
    }

    private double parameter(Parameter parameter) {
        if (parameters.length == 0) {
            parameters = solution.problem().parameterValues();
        }
        return parameters[solution.problem().indexOf(parameter)];
    }

    @Override
    boolean recall(int node) {
        if (known.containsKey(node)) {
            stack.push(known.get(node));
            return true;
        }
        return false;
    }

    @Override
    void combine(int node) {
        double[] operands = new double[tape.operandCount(node)];
        for (int k = operands.length - 1; k >= 0; k--) {
            operands[k] = stack.pop();
        }
        Op op = tape.op(node);
        UserFunction function = tape.function(node);
        double value;
        if (op != null) {
            value = op.apply(operands[0], operands[operands.length - 1]);
        } else if (function != null) {
            value = function.definition.value(operands);
        } else {
            value = Double.isNaN(operands[0]) ? Double.NaN : operands[operands[0] != 0 ? 1 : 2];
        }
        known.put(node, value);
        stack.push(value);
    }
}
