package org.tandemopt.cli.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.tandemopt.cli.bench.Run.Figure;
import org.tandemopt.cli.io.Csv;
import org.tandemopt.cli.io.ModelFiles;
import org.tandemopt.cli.io.Numbers;
import org.tandemopt.cli.io.Text;
import org.tandemopt.cli.io.TextFile;
import org.tandemopt.internal.FileFailure;

/** Writes runs as CSV, and reads them from a table that this or another solver's scripts wrote. */
final class ResultsFile {
    private static final Map<String, String> HEADING_SYNONYMS =
            Map.of("problem", "name", "model", "name", "method", "solver", "status", "verdict", "time", "seconds");

    private final Path file;
    private final String defaultSolver;
    private final Map<String, Integer> columns = new HashMap<>();

    private ResultsFile(Path file) {
        this.file = file;
        defaultSolver = String.valueOf(file.getFileName()).replaceFirst("\\.[^.]*$", "");
    }

    static void write(Collection<Run> runs, Writer writer) throws IOException {
        Stream<String> figures = Stream.of(Figure.values()).map(Text::word);
        Csv.FORMAT.printRecord(writer, row("name", "solver", "verdict", figures, "message"));
        for (Run run : runs) {
            Stream<String> cells = Stream.of(Figure.values()).map(figure -> cell(run.get(figure)));
            Csv.FORMAT.printRecord(writer, row(run.problem(), run.solver(), run.verdict(), cells, run.message()));
        }
    }

    /** Reads a table with commas, semicolons or tabs. Without a solver column, the file's name is the solver's. */
    static List<Run> read(Path file) {
        String text = TextFile.read(file);
        try (CSVParser parser = CSVParser.parse(text, formatOf(text))) {
            return new ResultsFile(file).runs(parser);
        } catch (IOException e) {
            throw FileFailure.of("cannot read " + file, e);
        } catch (UncheckedIOException e) {
            throw new IllegalArgumentException(file + ": a quoted cell is malformed " + e.getMessage(), e);
        }
    }

    private static Object[] row(String name, String solver, String verdict, Stream<String> figures, String message) {
        Stream<String> texts = Stream.of(name, solver, verdict).map(Csv::text);
        return Stream.concat(Stream.concat(texts, figures), Stream.of(Csv.text(message)))
                .toArray();
    }

    private static String cell(double value) {
        if (!Double.isFinite(value)) {
            return "";
        }
        return value == (int) value ? Integer.toString((int) value) : Numbers.exact(value);
    }

    /** The delimiter is the one that the first lines hold most of. */
    private static CSVFormat formatOf(String text) {
        String sample = text.substring(0, Math.min(text.length(), 4096));
        char delimiter = Stream.of('\t', ';', ',')
                .max(Comparator.comparingLong(
                        mark -> sample.chars().filter(c -> c == mark).count()))
                .orElseThrow();
        return CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(true)
                .get();
    }

    private List<Run> runs(CSVParser parser) {
        List<Run> runs = new ArrayList<>();
        for (CSVRecord record : parser) {
            if (!hasHeading()) {
                readHeading(record);
            } else if (isResult(record)) {
                runs.add(run(record, file + ", line " + parser.getCurrentLineNumber()));
            }
        }
        if (!hasHeading()) {
            throw new IllegalArgumentException(file + ": no line has the headings name and verdict");
        }
        return runs;
    }

    private boolean hasHeading() {
        return columns.containsKey("name") && columns.containsKey("verdict");
    }

    /** A total or a remark has no verdict, and tables that were joined repeat their heading. */
    private boolean isResult(CSVRecord record) {
        String verdict = heading(text(record, "verdict"));
        return !verdict.isEmpty() && !verdict.equals("verdict");
    }

    private void readHeading(CSVRecord record) {
        columns.clear();
        for (int k = 0; k < record.size(); k++) {
            columns.putIfAbsent(heading(record.get(k)), k);
        }
    }

    private static String heading(String cell) {
        String heading = cell.strip().toLowerCase(Locale.ROOT);
        return HEADING_SYNONYMS.getOrDefault(heading, heading);
    }

    private Run run(CSVRecord record, String place) {
        Map<Figure, Double> figures = new EnumMap<>(Figure.class);
        for (Figure figure : Figure.values()) {
            figures.put(figure, number(text(record, Text.word(figure)), place + ", column " + Text.word(figure)));
        }
        String solver = text(record, "solver");
        return new Run(
                solver.isEmpty() ? defaultSolver : solver.toLowerCase(Locale.ROOT),
                ModelFiles.stubOf(text(record, "name")),
                text(record, "verdict").toLowerCase(Locale.ROOT),
                figures,
                text(record, "message"));
    }

    private String text(CSVRecord record, String heading) {
        int column = columns.getOrDefault(heading, -1);
        return record.isSet(column)
                ? Csv.name(record.get(column).replace('\u00A0', ' ').strip())
                : "";
    }

    private static double number(String text, String place) {
        if (text.matches("(?i)[-+]?(|nan|na|n/a|null|none|inf|infinity)")) {
            return Double.NaN;
        }
        try {
            return Double.parseDouble(text);
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(
                    place + ": '" + text + "' is not a number with a decimal point and no separators", e);
        }
    }
}
