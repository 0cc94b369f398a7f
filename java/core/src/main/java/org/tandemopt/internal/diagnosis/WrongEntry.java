package org.tandemopt.internal.diagnosis;

/**
 * A derivative that finite differences contradict.
 *
 * @param row a row's index, or that which stands for the objective
 * @param secondVariable -1 for a first derivative
 */
public record WrongEntry(
        int row, int variable, int secondVariable, double given, double estimated, boolean inPattern, String message) {}
