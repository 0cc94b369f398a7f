package org.tandemopt.cli.sweep;

import java.util.List;

/**
 * One row of a CSV file.
 *
 * @param number the line on which it starts, counted from 1
 * @param offset the position of its first character in the text
 * @param cells its cells, without surrounding space
 */
record Line(long number, int offset, List<String> cells) {
    private static final int LONGEST_QUOTED = 60;

    boolean isBlank() {
        return cells.stream().allMatch(String::isEmpty);
    }

    /** A cell for a message. */
    static String quoted(String cell) {
        return "'" + (cell.length() > LONGEST_QUOTED ? cell.substring(0, LONGEST_QUOTED) + "..." : cell) + "'";
    }
}
