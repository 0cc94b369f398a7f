package org.tandemopt.internal.ad;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs the programs of one group over blocks of its elements, and keeps what they remember. */
final class Machine {
    /** Long enough to hide the cost of interpreting, short enough for registers to stay in cache. */
    private static final int BLOCK = 256;

    /** The last registers hold scales and weights. */
    private static final int RESERVED_REGISTERS = 2;

    private final ElementGroup group;
    private final double[] inputs;
    private final double[][] registers;
    private final double[][] memory;

    /** For a user's function: its arguments, gradient and Hessian. */
    private final double[][] callBuffers;

    /** The inputs and the registers are shared with the other machines of an evaluator. */
    Machine(ElementGroup group, double[] inputs, double[][] registers) {
        this.group = group;
        this.inputs = inputs;
        this.registers = registers;
        memory = new double[group.kernel.memoryColumns][group.size()];
        int arity = group.inputs.length;
        callBuffers = group.shape.function() == null
                ? memory
                : new double[][] {new double[arity], new double[arity], new double[group.kernel.hessianRows.length]};
    }

    static double[][] registersFor(FunctionSet... sets) {
        int count = 0;
        int length = 0;
        for (FunctionSet set : sets) {
            for (ElementGroup group : set.groups) {
                count = Math.max(count, group.kernel.registers);
                length = Math.max(length, group.size());
            }
        }
        return new double[count + RESERVED_REGISTERS][Math.min(length, BLOCK)];
    }

    /**
     * Adds the derivatives of one order of a range of elements to their slots in {@code result},
     * times the weights of their targets if there are any.
     */
    void run(int order, int from, int to, double @Nullable [] weights, double[] result) {
        if (group.slots[order].length == 0) {
            return;
        }
        double[] factors = registers[registers.length - 1];
        double[] blockWeights = registers[registers.length - 2];
        for (int start = from; start < to; start += BLOCK) {
            int n = Math.min(BLOCK, to - start);
            System.arraycopy(group.scales, start, factors, 0, n);
            if (weights != null) {
                Blocks.gather(blockWeights, weights, group.targets, start, n);
                Blocks.multiply(factors, factors, blockWeights, n);
            }
            runBlock(order, start, n, factors, result);
        }
    }

    private void runBlock(int order, int start, int n, double[] factors, double[] result) {
        int[] program = group.kernel.programs[order];
        for (int at = 0; at < program.length; at += Kernel.INSTRUCTION_LENGTH) {
            double[] r = registers[program[at + 1]];
            int a = program[at + 2];
            int b = program[at + 3];
            switch (program[at]) {
                case Kernel.FILL -> Arrays.fill(r, 0, n, Dag.fromHalves(a, b));
                case Kernel.GATHER -> Blocks.gather(r, inputs, group.inputs[a], start, n);
                case Kernel.LOAD -> System.arraycopy(group.constants[a], start, r, 0, n);
                case Kernel.REMEMBER -> System.arraycopy(r, 0, memory[a], start, n);
                case Kernel.RECALL -> System.arraycopy(memory[a], start, r, 0, n);
                case Kernel.CALL -> call(a, b, n);
                case Kernel.EMIT -> {
                    if (result.length == 1) {
                        result[0] += b * Blocks.dot(factors, r, n);
                    } else {
                        Blocks.scatter(result, group.slots[order][a], start, b, factors, r, n);
                    }
                }
                default -> Blocks.apply(Op.of(program[at]), r, registers[a], registers[b], n);
            }
        }
    }

    private void call(int order, int outputs, int n) {
        UserFunction function = Objects.requireNonNull(group.shape.function());
        double[] arguments = callBuffers[0];
        int arity = arguments.length;
        for (int i = 0; i < n; i++) {
            for (int k = 0; k < arity; k++) {
                arguments[k] = registers[k][i];
            }
            if (order == Kernel.VALUE) {
                registers[arity][i] = function.value(arguments);
                continue;
            }
            double[] derivatives = callBuffers[order];
            Arrays.fill(derivatives, 0);
            if (order == Kernel.GRADIENT) {
                function.gradient(arguments, derivatives);
            } else {
                function.hessian(arguments, derivatives);
            }
            for (int k = 0; k < outputs; k++) {
                registers[arity + k][i] = derivatives[k];
            }
        }
    }
}
