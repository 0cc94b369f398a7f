package org.tandemopt.model;

/** A number for each pair of indices. */
@FunctionalInterface
public interface GridToDoubleFunction {
    /** Returns the number for the first index {@code i} and the second index {@code j}. */
    double applyAsDouble(int i, int j);
}
