package org.tandemopt.cli.sweep;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.tandemopt.Problem;
import org.tandemopt.Solution;
import org.tandemopt.cli.io.Csv;
import org.tandemopt.cli.io.Numbers;
import org.tandemopt.cli.sweep.ScenarioFile.Origin;
import org.tandemopt.internal.table.NameIndex;
import org.tandemopt.internal.table.ResultCells;
import org.tandemopt.internal.table.Selection;
import org.tandemopt.solver.ScenarioResult;

/** The rows of a results file: the scenario's own cells, the status, the objective and the chosen variables. */
final class ResultLayout {
    /** A model with more variables than this gets only those that are asked for. */
    static final int MOST_UNASKED_VARIABLES = 1000;

    private final List<Integer> variables;
    private final String header;

    ResultLayout(ScenarioFile scenarios, NameIndex names, List<String> chosen) {
        Problem problem = names.problem();
        variables = chosen.isEmpty()
                ? unasked(problem, new HashSet<>(scenarios.alwaysFixedVariables()))
                : chosen.stream()
                        .flatMap(name -> Selection.of(name, names).variables().stream())
                        .distinct()
                        .toList();
        List<String> headings = new ArrayList<>(scenarios.headings());
        headings.addAll(List.of(ResultCells.STATUS, ResultCells.OBJECTIVE));
        variables.forEach(variable -> headings.add(problem.variableName(variable)));
        header = record(ResultCells.distinct(headings, heading -> heading).stream()
                .map(Csv::text)
                .toList());
    }

    String header() {
        return header;
    }

    String row(ScenarioResult<Origin> result) {
        List<String> cells = new ArrayList<>(result.key().cells());
        cells.add(ResultCells.status(result));
        Optional<Solution> feasible = ResultCells.feasible(result);
        if (feasible.isPresent()) {
            double[] values = feasible.get().values();
            cells.add(Numbers.exact(feasible.get().objective()));
            variables.forEach(variable -> cells.add(Numbers.exact(values[variable])));
        } else {
            cells.addAll(Collections.nCopies(1 + variables.size(), ""));
        }
        return record(cells);
    }

    /** Returns the status in a row, if it is one that {@link #row} could have made for this scenario. */
    Optional<String> statusIn(String row, Origin origin) {
        String own = record(origin.cells()) + ",";
        if (!row.startsWith(own)) {
            return Optional.empty();
        }
        String[] rest = row.substring(own.length()).split(",", -1);
        return rest.length == 2 + variables.size() ? Optional.of(rest[0]) : Optional.empty();
    }

    private static List<Integer> unasked(Problem problem, Set<Integer> given) {
        return IntStream.range(0, problem.variableCount() > MOST_UNASKED_VARIABLES ? 0 : problem.variableCount())
                .boxed()
                .filter(variable -> !given.contains(variable))
                .toList();
    }

    private static String record(List<String> cells) {
        return Csv.FORMAT.format(cells.toArray());
    }
}
