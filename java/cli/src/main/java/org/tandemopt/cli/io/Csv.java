package org.tandemopt.cli.io;

import org.apache.commons.csv.CSVFormat;

/** The CSV that the command writes. */
public final class Csv {
    public static final CSVFormat FORMAT =
            CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();

    private static final String FORMULA_STARTS = "=+-@\t\r";

    private Csv() {}

    /** A name as a cell that a spreadsheet shows and does not run: one that looks like a formula gets an apostrophe. */
    public static String text(String name) {
        return isFormula(name) ? "'" + name : name;
    }

    /** The name that {@link #text} made a cell from. */
    public static String name(String cell) {
        return cell.startsWith("'") && isFormula(cell.substring(1)) ? cell.substring(1) : cell;
    }

    private static boolean isFormula(String text) {
        return !text.isEmpty() && FORMULA_STARTS.indexOf(text.charAt(0)) >= 0;
    }
}
