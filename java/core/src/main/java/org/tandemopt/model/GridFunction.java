package org.tandemopt.model;

/**
 * A function of two indices.
 *
 * @param <T> the result
 */
@FunctionalInterface
public interface GridFunction<T> {
    /** Returns the result for the first index {@code i} and the second index {@code j}. */
    T apply(int i, int j);
}
