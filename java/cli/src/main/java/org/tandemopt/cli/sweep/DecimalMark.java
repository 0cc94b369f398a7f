package org.tandemopt.cli.sweep;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The two ways in which spreadsheets write numbers. Each may group thousands with the other's mark, or with spaces. */
enum DecimalMark {
    POINT('.', ','),
    COMMA(',', '.');

    private static final int LONGEST_NUMBER = 400;
    private static final Pattern INFINITY = Pattern.compile("([+-]?)(?:inf|infinity|∞)", Pattern.CASE_INSENSITIVE);

    private final char mark;
    private final Pattern number;

    DecimalMark(char mark, char other) {
        this.mark = mark;
        String grouped = "[1-9]\\d{0,2}(?:[" + other + "'’\\p{Zs}]\\d{3})+";
        number = Pattern.compile("(?<sign>[+-]?)(?=[" + mark + "]?\\d)(?<whole>" + grouped + "|\\d*)" + "(?<rest>(?:["
                + mark + "]\\d*)?(?:[eE][+-]?\\d+)?)");
    }

    static boolean isNumber(String cell) {
        return POINT.plain(cell).isPresent() || COMMA.plain(cell).isPresent();
    }

    /** Returns a cell's number as {@link Double#parseDouble} reads it, with its digits unchanged. */
    Optional<String> plain(String cell) {
        if (cell.length() > LONGEST_NUMBER) {
            return Optional.empty();
        }
        String text = cell.replace('−', '-').replace('–', '-');
        Matcher parts = number.matcher(text);
        if (parts.matches()) {
            return Optional.of(parts.group("sign").replace("+", "")
                    + digitsOf(parts.group("whole"))
                    + parts.group("rest").replace(mark, '.'));
        }
        Matcher infinity = INFINITY.matcher(text);
        return infinity.matches() ? Optional.of(infinity.group(1).replace("+", "") + "Infinity") : Optional.empty();
    }

    private static String digitsOf(String grouped) {
        StringBuilder digits = new StringBuilder();
        grouped.chars().filter(Character::isDigit).forEach(digits::appendCodePoint);
        return digits.toString();
    }
}
