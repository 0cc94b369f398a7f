package org.tandemopt.cli.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tandemopt.cli.bench.Run.Figure;
import org.tandemopt.cli.io.Numbers;
import org.tandemopt.cli.io.Text;
import org.tandemopt.cli.report.Axis;
import org.tandemopt.cli.report.Chart;

/** Compares solvers on a set of problems, by counts, means and the performance profiles of Dolan and Moré. */
final class Comparison {
    /** The costs that are compared. */
    static final List<Figure> COSTS = List.of(Figure.ITERATIONS, Figure.EVALUATIONS, Figure.SECONDS);

    private static final double LEAST_SECONDS = 1e-6;

    private final List<String> problems;
    private final String goal;
    private final Map<String, Map<String, Run>> runsBySolver = new LinkedHashMap<>();

    /** A run is a success if it has the goal as its verdict; a missing run is a failure. */
    Comparison(List<String> problems, Collection<Run> runs, String goal) {
        this.problems = problems;
        this.goal = goal;
        for (Run run : runs) {
            runsBySolver
                    .computeIfAbsent(run.solver(), solver -> new LinkedHashMap<>())
                    .put(run.problem(), run);
        }
    }

    /** One line a solver. The means are geometric, over the problems on which every solver succeeded. */
    String summary() {
        List<String> common = problems.stream()
                .filter(problem -> runsBySolver.keySet().stream().allMatch(solver -> succeeded(solver, problem)))
                .toList();
        StringBuilder text = new StringBuilder(
                line("solver", goal, COSTS.stream().map(Text::word).toList()));
        for (String solver : runsBySolver.keySet()) {
            long successes = problems.stream()
                    .filter(problem -> succeeded(solver, problem))
                    .count();
            List<String> means =
                    COSTS.stream().map(figure -> mean(solver, common, figure)).toList();
            text.append(line(Text.oneLine(solver), successes + "/" + problems.size(), means));
        }
        return text + "Costs are geometric means over the " + Numbers.count(common.size(), "problem")
                + " that every solver found " + goal + ".\n";
    }

    /** For each solver that reports the cost: the share of problems solved within τ times the best solver's cost. */
    Chart profile(Figure figure) {
        Map<String, double[]> ratios = ratios(figure);
        double largest =
                ratios.values().stream().flatMapToDouble(Arrays::stream).max().orElse(1);
        double end = Math.pow(2, Math.floor(Math.log(largest) / Math.log(2)) + 1);
        Chart chart = new Chart(
                "Performance profile: " + Text.word(figure) + ", " + Numbers.count(problems.size(), "problem"),
                Axis.log2("τ, the ratio to the best solver"),
                Axis.linear("share " + goal + " within τ").including(0).including(1));
        ratios.forEach((solver, sorted) -> chart.line(solver, steps(sorted, end)));
        return chart;
    }

    /** Each solver's ratios to the least cost, in order, on the problems where it succeeded. */
    Map<String, double[]> ratios(Figure figure) {
        Map<String, double[]> ratios = new LinkedHashMap<>();
        runsBySolver.forEach((solver, runs) -> {
            if (runs.values().stream().anyMatch(run -> !Double.isNaN(run.get(figure)))) {
                ratios.put(
                        solver,
                        problems.stream()
                                .mapToDouble(problem -> cost(solver, problem, figure) / leastCost(problem, figure))
                                .filter(Double::isFinite)
                                .sorted()
                                .toArray());
            }
        });
        return ratios;
    }

    private List<Chart.Point> steps(double[] sortedRatios, double end) {
        List<Chart.Point> points = new ArrayList<>();
        double ratio = 1;
        for (int within = 0; within <= sortedRatios.length; within++) {
            double next = within < sortedRatios.length ? sortedRatios[within] : end;
            if (next > ratio) {
                double share = (double) within / problems.size();
                points.add(new Chart.Point(ratio, share));
                points.add(new Chart.Point(next, share));
                ratio = next;
            }
        }
        return points;
    }

    private boolean succeeded(String solver, String problem) {
        Run run = runsBySolver.getOrDefault(solver, Map.of()).get(problem);
        return run != null && run.verdict().equals(goal);
    }

    /** NaN unless the run succeeded and reports the cost. A cost of zero is raised, so that ratios exist. */
    private double cost(String solver, String problem, Figure figure) {
        Run run = runsBySolver.getOrDefault(solver, Map.of()).get(problem);
        if (run == null || !run.verdict().equals(goal)) {
            return Double.NaN;
        }
        return Math.max(run.get(figure), figure == Figure.SECONDS ? LEAST_SECONDS : 1);
    }

    private double leastCost(String problem, Figure figure) {
        return runsBySolver.keySet().stream()
                .mapToDouble(solver -> cost(solver, problem, figure))
                .filter(Double::isFinite)
                .min()
                .orElse(Double.NaN);
    }

    private String mean(String solver, List<String> common, Figure figure) {
        double mean = Math.exp(common.stream()
                .mapToDouble(problem -> Math.log(cost(solver, problem, figure)))
                .average()
                .orElse(Double.NaN));
        return Double.isNaN(mean) ? "-" : Numbers.fixed(mean, figure == Figure.SECONDS ? 5 : 1);
    }

    private static String line(String solver, String successes, List<String> costs) {
        StringBuilder line = new StringBuilder(Text.padRight(solver, 14) + Text.padLeft(successes, 12));
        costs.forEach(cost -> line.append(Text.padLeft(cost, 13)));
        return line.append('\n').toString();
    }
}
