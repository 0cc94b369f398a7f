package org.tandemopt.internal.ad;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tandemopt.Evaluator;
import org.tandemopt.Problem;
import org.tandemopt.Sparsity;

/** A model's functions and derivatives, ready to evaluate. Immutable and serialisable. */
public final class CompiledFunctions implements Evaluator.Factory {
    /** About a dense block of 10,000 variables. */
    public static final int MOST_HESSIAN_FILL = 50_000_000;

    private static final long serialVersionUID = 1;

    final int variables;
    final int firstIntermediate;
    final FunctionSet objective;
    final FunctionSet rows;
    final FunctionSet intermediates;

    /** The second derivatives of all elements by their direct inputs. */
    final SparsePattern directHessian;

    /** The chains are absent when there are no intermediates. */
    final @Nullable JacobianChain jacobianChain;

    final @Nullable HessianChain hessianChain;

    CompiledFunctions(
            int variables, int firstIntermediate, FunctionSet objective, FunctionSet rows, FunctionSet intermediates) {
        this.variables = variables;
        this.firstIntermediate = firstIntermediate;
        this.objective = objective;
        this.rows = rows;
        this.intermediates = intermediates;
        PatternMerger merger = new PatternMerger(inputCount(), inputCount(), true);
        objective.addSecondDerivativesTo(merger);
        rows.addSecondDerivativesTo(merger);
        intermediates.addSecondDerivativesTo(merger);
        directHessian = merger.merge();
        boolean nested = intermediates.size() > 0;
        SparsePattern partials = intermediates.partials;
        jacobianChain = nested ? new JacobianChain(firstIntermediate, partials, rows.partials) : null;
        hessianChain = nested ? HessianChain.of(directHessian, partials, MOST_HESSIAN_FILL) : null;
    }

    /** Gives a problem these functions and their patterns. */
    public Problem.Builder describe(Problem.Builder builder) {
        builder.evaluator(this).jacobianPattern(Sparsity.of(jacobianRows(), jacobianColumns()));
        return hasHessian() ? builder.hessianPattern(Sparsity.of(hessianRows(), hessianColumns())) : builder;
    }

    /** False if functions of long sums fill more than {@link #MOST_HESSIAN_FILL} entries. */
    public boolean hasHessian() {
        return intermediates.size() == 0 || hessianChain != null;
    }

    /** The row of each of the Jacobian's entries, which are distinct and sorted by rows. */
    public int[] jacobianRows() {
        return jacobian().rowIndices(rows.size());
    }

    /** The column of each of the Jacobian's entries. */
    public int[] jacobianColumns() {
        return jacobian().columns.clone();
    }

    /** The row of each entry of the Hessian's lower triangle; they are distinct and sorted by rows. */
    public int[] hessianRows() {
        return hessian().rowIndices(variables);
    }

    /** The column of each entry of the Hessian's lower triangle. */
    public int[] hessianColumns() {
        return Arrays.copyOf(hessian().columns, hessian().starts[variables]);
    }

    /** A new evaluator, with all parameters at zero. */
    public Evaluator newEvaluator() {
        return new CompiledEvaluator(this);
    }

    @Override
    public Evaluator create(int threads) {
        return newEvaluator();
    }

    int inputCount() {
        return firstIntermediate + intermediates.size();
    }

    private SparsePattern jacobian() {
        return jacobianChain == null ? rows.partials : jacobianChain.pattern();
    }

    private SparsePattern hessian() {
        return hessianChain == null ? directHessian : hessianChain.pattern();
    }
}
