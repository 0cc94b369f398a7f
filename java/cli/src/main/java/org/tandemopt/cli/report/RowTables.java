package org.tandemopt.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.tandemopt.Problem;
import org.tandemopt.Solution;
import org.tandemopt.cli.io.Numbers;

/** The rows that are violated and the rows that are active, the most important of each. */
final class RowTables {
    private static final int MOST_SHOWN = 20;

    /** An interior method ends near its active bounds, and not on them. */
    private static final double ACTIVE_DISTANCE = 1e-6;

    private final Problem problem;
    private final double[] values;
    private final double[] duals;
    private final int[] violated;

    RowTables(Solution solution) {
        problem = solution.problem();
        values = solution.rowValues();
        duals = solution.duals();
        violated = solution.conflictingRows();
    }

    String violated() {
        List<Integer> shown = Arrays.stream(violated).limit(MOST_SHOWN).boxed().toList();
        return table(shown, violated.length, "violated", "the largest violations");
    }

    String active() {
        int[] active = IntStream.range(0, values.length).filter(this::isActive).toArray();
        // An equality is always active, so an active inequality tells more.
        Comparator<Integer> byInterest = Comparator.<Integer, Boolean>comparing(
                        row -> problem.rowLowerBound(row) < problem.rowUpperBound(row))
                .thenComparingDouble(row -> Math.abs(duals[row]));
        PriorityQueue<Integer> largest = new PriorityQueue<>(byInterest);
        for (int row : active) {
            largest.add(row);
            if (largest.size() > MOST_SHOWN) {
                largest.remove();
            }
        }
        List<Integer> shown = new ArrayList<>(largest);
        shown.sort(byInterest.reversed().thenComparing(Comparator.naturalOrder()));
        return table(shown, active.length, "active", "inequalities first, by the size of their duals");
    }

    private boolean isActive(int row) {
        return isAt(values[row], problem.rowLowerBound(row)) || isAt(values[row], problem.rowUpperBound(row));
    }

    private static boolean isAt(double value, double bound) {
        return Double.isFinite(bound) && Math.abs(value - bound) <= ACTIVE_DISTANCE * Math.max(1, Math.abs(bound));
    }

    private String table(List<Integer> shown, int count, String state, String order) {
        if (count == 0) {
            return Markup.element("p", "No row is " + state + ".");
        }
        String caption = count + " of " + Numbers.count(values.length, "row") + (count == 1 ? " is " : " are ") + state
                + (count > shown.size() ? "; " + shown.size() + " are shown: " + order + "." : ".");
        return Markup.element("p", caption)
                + Markup.table(
                        List.of("Row", "Lower", "Value", "Upper", "Violation", "Dual"),
                        shown.stream().map(this::cells).toList());
    }

    private List<String> cells(int row) {
        double lower = problem.rowLowerBound(row);
        double upper = problem.rowUpperBound(row);
        return List.of(
                problem.rowName(row),
                Numbers.brief(lower),
                Numbers.brief(values[row]),
                Numbers.brief(upper),
                Numbers.brief(Math.max(0, Math.max(lower - values[row], values[row] - upper))),
                Numbers.brief(duals[row]));
    }
}
