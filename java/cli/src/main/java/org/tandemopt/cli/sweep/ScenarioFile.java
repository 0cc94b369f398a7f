package org.tandemopt.cli.sweep;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tandemopt.cli.io.Csv;
import org.tandemopt.cli.io.Numbers;
import org.tandemopt.internal.table.NameIndex;
import org.tandemopt.internal.table.ScenarioColumns;
import org.tandemopt.solver.Scenario;

/** A file of scenarios, checked to its last cell before any is solved. It keeps the text, and no rows. */
final class ScenarioFile {
    /** A scenario's key: where it stands, and its own cells as the results repeat them. */
    record Origin(long line, List<String> cells) {}

    private static final Pattern TOTAL = Pattern.compile("(grand |sub)?(totals?|sum):?", Pattern.CASE_INSENSITIVE);

    private final Header header;
    private final List<Integer> kept = new ArrayList<>();
    private final List<Integer> numeric = new ArrayList<>();
    private final ScenarioColumns columns;
    private final NumberReader numbers;
    private final BitSet hasEmptyCell = new BitSet();
    private final Map<String, String> notesByKind = new LinkedHashMap<>();
    private long count;

    ScenarioFile(String name, String text, NameIndex names, List<String> labels, @Nullable DecimalMark mark) {
        header = Header.find(
                name,
                text,
                heading -> ScenarioColumns.isKnown(heading, names) || ScenarioColumns.isLabel(heading, names, labels));
        sortColumns(names, labels);
        columns = resolveColumns(names);
        boolean isContinental =
                header.sheet().delimiter() == ';' && header.headings().size() > 1;
        numbers = NumberReader.of(
                mark,
                lines().flatMap(line -> numeric.stream().map(column -> cell(line, column))),
                isContinental ? DecimalMark.COMMA : DecimalMark.POINT);
        lines().forEach(this::check);
    }

    /** The headings of the cells in an {@link Origin}. */
    List<String> headings() {
        return kept.stream().map(header.headings()::get).toList();
    }

    long count() {
        return count;
    }

    /** Sentences on what was read in a way that the user may not expect. */
    List<String> notes() {
        return List.copyOf(notesByKind.values());
    }

    /** The variables whose value the file gives in every row. */
    List<Integer> alwaysFixedVariables() {
        return IntStream.range(0, numeric.size())
                .filter(k -> !hasEmptyCell.get(k))
                .map(columns::fixedVariable)
                .filter(variable -> variable >= 0)
                .boxed()
                .toList();
    }

    Stream<Scenario<Origin>> scenarios() {
        return lines().map(this::scenario);
    }

    private Stream<Line> lines() {
        return header.sheet().linesBelow(header.line());
    }

    private void sortColumns(NameIndex names, List<String> labels) {
        for (int column = 0; column < header.headings().size(); column++) {
            String heading = header.headings().get(column);
            if (!heading.isEmpty()) {
                kept.add(column);
                if (!ScenarioColumns.isLabel(heading, names, labels)) {
                    numeric.add(column);
                }
            } else if (column == 0 && lines().anyMatch(line -> !cell(line, 0).isEmpty())) {
                kept.add(column);
                notesByKind.put("index", "The first column has no heading, and is taken for a label.");
            }
        }
    }

    private ScenarioColumns resolveColumns(NameIndex names) {
        if (numeric.isEmpty()) {
            throw header.refusal("no column names a variable or a row of the model");
        }
        List<String> headings = numeric.stream().map(header.headings()::get).toList();
        try {
            return new ScenarioColumns(names, headings, "--label");
        } catch (IllegalArgumentException e) {
            throw header.refusal(String.valueOf(e.getMessage()));
        }
    }

    private void check(Line line) {
        count++;
        checkShape(line);
        if (line.cells().stream().anyMatch(TOTAL.asMatchPredicate())) {
            notesByKind.putIfAbsent(
                    "total", "Line " + line.number() + " looks like a row of totals, and is solved like any other.");
        }
        for (int k = 0; k < numeric.size(); k++) {
            String cell = cell(line, numeric.get(k));
            if (cell.isEmpty()) {
                hasEmptyCell.set(k);
                notesByKind.computeIfAbsent(
                        "empty",
                        kind -> "Empty cells keep what the model has; the first is on line " + line.number() + ".");
            } else {
                checkNumber(line, k, cell);
            }
        }
    }

    private void checkShape(Line line) {
        int width = kept.get(kept.size() - 1) + 1;
        List<String> cells = line.cells();
        if (cells.size() < width) {
            throw header.sheet()
                    .refusal(
                            line.number(),
                            "it has " + Numbers.count(cells.size(), "cell") + ", and the header " + width);
        }
        for (int column = 0; column < cells.size(); column++) {
            boolean isHeaded = column < width
                    && (column == 0 || !header.headings().get(column).isEmpty());
            if (!isHeaded && !cells.get(column).isEmpty()) {
                throw header.sheet().refusal(line.number(), Line.quoted(cells.get(column)) + " is under no heading");
            }
        }
    }

    private void checkNumber(Line line, int k, String cell) {
        try {
            String plain = numbers.plain(cell);
            if (!columns.accepts(k, Double.parseDouble(plain))) {
                throw new IllegalArgumentException(Line.quoted(cell) + " is too large");
            }
            if (numbers.groupsThousands(cell)) {
                notesByKind.computeIfAbsent(
                        "grouping",
                        kind -> Line.quoted(cell) + " on line " + line.number() + " is read as " + plain + ".");
            }
        } catch (IllegalArgumentException e) {
            String heading = header.headings().get(numeric.get(k));
            throw header.sheet().refusal(line.number(), "in column " + Line.quoted(heading) + ", " + e.getMessage());
        }
    }

    private Scenario<Origin> scenario(Line line) {
        List<String> repeated = new ArrayList<>();
        List<@Nullable Double> values = new ArrayList<>();
        for (int column : kept) {
            String cell = cell(line, column);
            if (values.size() < numeric.size() && numeric.get(values.size()) == column) {
                cell = cell.isEmpty() ? cell : numbers.plain(cell);
                values.add(cell.isEmpty() ? null : Double.valueOf(cell));
            }
            repeated.add(isFiniteNumber(cell) ? cell : Csv.text(cell));
        }
        return columns.scenario(new Origin(line.number(), repeated), values);
    }

    /** A spreadsheet takes -5 for a number, but -Infinity for a formula. */
    private static boolean isFiniteNumber(String cell) {
        return DecimalMark.POINT.plain(cell).filter(cell::equals).isPresent() && !cell.endsWith("Infinity");
    }

    private static String cell(Line line, int column) {
        return column < line.cells().size() ? line.cells().get(column) : "";
    }
}
