package org.tandemopt.internal.table;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.tandemopt.Solution;
import org.tandemopt.solver.ScenarioResult;

/** How a result appears in a table. */
public final class ResultCells {
    public static final String STATUS = "status";
    public static final String OBJECTIVE = "objective";

    private ResultCells() {}

    /** Returns the status in lower case, or {@code error} for a scenario that threw. */
    public static String status(ScenarioResult<?> result) {
        return result.error().isPresent()
                ? "error"
                : result.solution().status().name().toLowerCase(Locale.ROOT);
    }

    /** Returns the solution if its point is feasible. Other points get no numbers, lest they slip into an average. */
    public static Optional<Solution> feasible(ScenarioResult<?> result) {
        if (result.error().isPresent()) {
            return Optional.empty();
        }
        return switch (result.solution().quality()) {
            case OPTIMAL, ACCEPTABLE, FEASIBLE -> Optional.of(result.solution());
            case INFEASIBLE, UNDEFINED -> Optional.empty();
        };
    }

    /** Returns the headings, with {@code _result} added to each that has the identity of an earlier one. */
    public static List<String> distinct(List<String> headings, UnaryOperator<String> identity) {
        Set<String> taken = new HashSet<>();
        List<String> distinct = new ArrayList<>();
        for (String wanted : headings) {
            String heading = wanted;
            while (!taken.add(identity.apply(heading))) {
                heading += "_result";
            }
            distinct.add(heading);
        }
        return distinct;
    }
}
