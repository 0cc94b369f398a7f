package org.tandemopt.internal.diagnosis;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.tandemopt.Problem;

/** Finds lower bounds that exceed their upper bounds. */
public final class CrossedBounds {
    private static final String LEAD = "The lower bound exceeds the upper bound of ";

    private CrossedBounds() {}

    public static List<Observation> in(Problem problem) {
        List<Observation> found = new ArrayList<>();
        int[] variables = IntStream.range(0, problem.variableCount())
                .filter(j -> problem.lowerBound(j) > problem.upperBound(j))
                .toArray();
        if (variables.length > 0) {
            String names = Phrases.list(
                    "variable",
                    variables,
                    j -> crossing(problem.variableName(j), problem.lowerBound(j), problem.upperBound(j)));
            found.add(Observation.ofVariables(LEAD + names + ".", variables));
        }
        int[] rows = IntStream.range(0, problem.rowCount())
                .filter(i -> problem.complementOf(i) < 0 && problem.rowLowerBound(i) > problem.rowUpperBound(i))
                .toArray();
        if (rows.length > 0) {
            String names = Phrases.list(
                    "row", rows, i -> crossing(problem.rowName(i), problem.rowLowerBound(i), problem.rowUpperBound(i)));
            found.add(Observation.ofRows(LEAD + names + ".", rows));
        }
        return found;
    }

    private static String crossing(String name, double lower, double upper) {
        return name + " (" + Phrases.number(lower, 17) + " > " + Phrases.number(upper, 17) + ")";
    }
}
