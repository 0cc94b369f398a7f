package org.tandemopt.cli.sweep;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** The text of a CSV file, split at one delimiter into the rows that are not blank. */
record Sheet(String name, String text, char delimiter) {
    /** Every row, whatever its quotes: a title, or a wrong guess at the delimiter, need not be well-formed. */
    Stream<Line> tolerantLines() {
        return lines(format().setTrailingData(true).setLenientEof(true).get(), 1, 0);
    }

    /** The rows below one; a stray quote among them is refused. */
    Stream<Line> linesBelow(Line header) {
        return lines(format().get(), header.number(), header.offset()).skip(1);
    }

    IllegalArgumentException refusal(long line, String cause) {
        return new IllegalArgumentException(name + ", line " + line + ": " + cause);
    }

    private CSVFormat.Builder format() {
        return CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreEmptyLines(false)
                .setIgnoreSurroundingSpaces(true);
    }

    private Stream<Line> lines(CSVFormat format, long firstLine, int offset) {
        try {
            StringReader reader = new StringReader(text);
            int skipped = (int) reader.skip(offset);
            CSVParser parser = format.parse(reader);
            Iterator<CSVRecord> records = parser.iterator();
            return Stream.generate(() -> next(records, firstLine + parser.getCurrentLineNumber(), skipped))
                    .takeWhile(Objects::nonNull)
                    .filter(line -> !line.isBlank());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private @Nullable Line next(Iterator<CSVRecord> records, long number, int offset) {
        try {
            if (!records.hasNext()) {
                return null;
            }
        } catch (UncheckedIOException e) {
            throw refusal(number, "a quote is not closed, or text follows a closing quote");
        }
        CSVRecord record = records.next();
        int start = offset + (int) record.getCharacterPosition();
        return new Line(number, start, record.stream().map(Sheet::trimmed).toList());
    }

    /** {@link String#strip} leaves no-break and zero-width spaces, which come with pasted text. */
    private static String trimmed(String cell) {
        int start = 0;
        int end = cell.length();
        while (start < end && isSpace(cell.charAt(start))) {
            start++;
        }
        while (start < end && isSpace(cell.charAt(end - 1))) {
            end--;
        }
        return cell.substring(start, end);
    }

    private static boolean isSpace(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT;
    }
}
