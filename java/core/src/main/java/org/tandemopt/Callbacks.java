package org.tandemopt;

import java.io.Serializable;

/**
 * The shapes of the lambdas that {@link ProblemBuilder} takes. They follow the contract of {@link Evaluator}, and must
 * be thread-safe if several solvers share the problem.
 */
public final class Callbacks {
    private Callbacks() {}

    /** A real function of the variables. */
    @FunctionalInterface
    public interface Scalar extends Serializable {
        /** Returns the value at {@code x}. */
        double at(double[] x);
    }

    /** A vector function of the variables: the rows, a gradient, or a Jacobian's entries. */
    @FunctionalInterface
    public interface Vector extends Serializable {
        /** Writes the values at {@code x}; {@code values} arrives filled with zeros. */
        void at(double[] x, double[] values);
    }

    /** The Hessian of {@code objectiveWeight f + Σ rowWeights[i] cᵢ}. */
    @FunctionalInterface
    public interface Hessian extends Serializable {
        /** Writes the entries at {@code x}; {@code values} arrives filled with zeros. */
        void at(double[] x, double objectiveWeight, double[] rowWeights, double[] values);
    }

    /** The product of a matrix that depends on the variables with a vector. */
    @FunctionalInterface
    public interface Product extends Serializable {
        /** Writes the product at {@code x}; {@code product} arrives filled with zeros. */
        void at(double[] x, double[] vector, double[] product);
    }

    /** The product of the matrix of {@link Hessian} with a vector. */
    @FunctionalInterface
    public interface HessianProduct extends Serializable {
        /** Writes the product at {@code x}; {@code product} arrives filled with zeros. */
        void at(double[] x, double objectiveWeight, double[] rowWeights, double[] vector, double[] product);
    }

    /** Names an item by its index, on demand, so that a large problem holds no string per item. */
    @FunctionalInterface
    public interface Names extends Serializable {
        /** Returns the name of the item at {@code index}. */
        String of(int index);
    }
}
