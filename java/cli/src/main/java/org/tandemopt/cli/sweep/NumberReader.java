package org.tandemopt.cli.sweep;

import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tandemopt.cli.io.Text;

/**
 * Reads the numbers of one file with one decimal mark, and refuses to guess whether 1,234 is about one or about a
 * thousand.
 *
 * @param mark the file's mark
 * @param reason how the mark is known, for messages; empty if it is only the usual one for the file's delimiter
 */
record NumberReader(DecimalMark mark, String reason) {
    /** Takes the mark that the user chose, or else that of the first cell that only one mark fits. */
    static NumberReader of(@Nullable DecimalMark chosen, Stream<String> cells, DecimalMark usual) {
        if (chosen != null) {
            return new NumberReader(chosen, "as --decimal says");
        }
        return cells.filter(cell -> DecimalMark.POINT.plain(cell).isPresent()
                        != DecimalMark.COMMA.plain(cell).isPresent())
                .findFirst()
                .map(cell -> new NumberReader(
                        DecimalMark.POINT.plain(cell).isPresent() ? DecimalMark.POINT : DecimalMark.COMMA,
                        "like " + Line.quoted(cell)))
                .orElse(new NumberReader(usual, ""));
    }

    /** Returns the number in plain form, or throws {@link IllegalArgumentException} with what is wrong. */
    String plain(String cell) {
        Optional<String> plain = mark.plain(cell);
        if (plain.isEmpty()) {
            String detail = DecimalMark.isNumber(cell) ? " with a decimal " + Text.word(mark) + ", " + reason : "";
            throw new IllegalArgumentException(Line.quoted(cell) + " is not a number" + detail);
        }
        if (reason.isEmpty() && groupsThousands(cell)) {
            throw new IllegalArgumentException(Line.quoted(cell) + " may be " + plain.get() + " or "
                    + cell.replace(',', '.') + "; say which with --decimal point or --decimal comma");
        }
        return plain.get();
    }

    /** Returns whether a number has the other mark in it. */
    boolean groupsThousands(String cell) {
        return cell.indexOf(mark == DecimalMark.POINT ? ',' : '.') >= 0;
    }
}
