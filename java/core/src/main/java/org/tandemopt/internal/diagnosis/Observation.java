package org.tandemopt.internal.diagnosis;

/** What a check saw: one sentence, and the rows and variables that it is about, most telling first. */
@SuppressWarnings("ArrayRecordComponent")
public record Observation(String message, int[] rows, int[] variables) {
    /** The most observations of one sort that a check spells out. */
    static final int MOST = 5;

    static Observation ofRows(String message, int... rows) {
        return new Observation(message, rows, new int[0]);
    }

    static Observation ofVariables(String message, int... variables) {
        return new Observation(message, new int[0], variables);
    }
}
