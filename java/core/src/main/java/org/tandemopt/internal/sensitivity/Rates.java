package org.tandemopt.internal.sensitivity;

/** The derivatives of a solution by one quantity, in the user's units and signs. */
@SuppressWarnings("ArrayRecordComponent")
public record Rates(double objective, double[] values, double[] duals, double[] boundDuals) {}
