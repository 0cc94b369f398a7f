package org.tandemopt.cli.sweep;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.tandemopt.cli.io.Csv;

/**
 * The row of a scenario file that heads its columns. The model's names tell which row it is, below any title, and at
 * which delimiter the file is split.
 *
 * @param known how many headings name something
 * @param words how many headings are neither empty nor numbers
 */
record Header(Sheet sheet, Line line, List<String> headings, long known, long words) {
    /** The semicolon is first, since it leaves a single column's decimal commas whole. */
    private static final List<Character> DELIMITERS = List.of(';', ',', '\t', '|');

    private static final int MOST_ROWS_ABOVE = 100;
    private static final Comparator<Header> LIKELIHOOD =
            Comparator.comparingLong(Header::known).thenComparingLong(Header::words);

    /** Returns the likeliest header even if it has faults, so that they can be named. */
    static Header find(String name, String text, Predicate<String> isKnown) {
        Header best = null;
        for (char delimiter : DELIMITERS) {
            Sheet sheet = new Sheet(name, text, delimiter);
            boolean belowSoundHeader = false;
            for (Line line : sheet.tolerantLines().limit(MOST_ROWS_ABOVE).toList()) {
                if (belowSoundHeader && line.cells().stream().anyMatch(DecimalMark::isNumber)) {
                    break;
                }
                Header candidate = of(sheet, line, isKnown);
                belowSoundHeader |= candidate.known > 0 && candidate.known == candidate.words && !candidate.hasNumber();
                if (best == null || LIKELIHOOD.compare(candidate, best) > 0) {
                    best = candidate;
                }
            }
        }
        if (best == null) {
            throw new IllegalArgumentException(name + " is empty; it needs a header and a row for each scenario");
        }
        return best;
    }

    IllegalArgumentException refusal(String cause) {
        return sheet.refusal(line.number(), cause);
    }

    private boolean hasNumber() {
        return headings.stream().anyMatch(DecimalMark::isNumber);
    }

    private static Header of(Sheet sheet, Line line, Predicate<String> isKnown) {
        List<String> headings = rejoined(line.cells(), sheet.delimiter()).stream()
                .map(Csv::name)
                .toList();
        long known = headings.stream().filter(isKnown).count();
        long words = headings.stream()
                .filter(heading -> !heading.isEmpty() && !DecimalMark.isNumber(heading))
                .count();
        return new Header(sheet, line, headings, known, words);
    }

    /** People type x[1,2] without the quotes that its comma needs. */
    private static List<String> rejoined(List<String> cells, char delimiter) {
        List<String> headings = new ArrayList<>();
        int open = -1;
        for (String cell : cells) {
            headings.add(cell);
            int balance = Integer.compare(cell.lastIndexOf('['), cell.lastIndexOf(']'));
            if (balance > 0) {
                open = headings.size() - 1;
            } else if (balance < 0 && open >= 0) {
                List<String> pieces = headings.subList(open, headings.size());
                String whole = String.join(String.valueOf(delimiter), pieces);
                pieces.clear();
                headings.add(whole);
                open = -1;
            }
        }
        return headings;
    }
}
