package org.tandemopt.solver;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.tandemopt.Solution;
import org.tandemopt.Status;
import org.tandemopt.internal.multistart.Cluster;
import org.tandemopt.internal.multistart.Clusters;

/** Sums up a multistart as its results arrive, keeping one solution for each distinct optimum. */
final class MultistartTally {
    private static final Comparator<Solution> MOST_USEFUL_FIRST = Comparator.comparing(
                    (Solution solution) -> solution.quality() == Solution.Quality.UNDEFINED)
            .thenComparingDouble(
                    solution -> solution.quality() == Solution.Quality.INFEASIBLE ? solution.violation() : 0)
            .thenComparingDouble(
                    solution -> solution.problem().maximizes() ? -solution.objective() : solution.objective());

    private final Clusters clusters;
    private final Map<Integer, Solution> optimumByStart = new HashMap<>();
    private final Map<Status, Integer> statusCounts = new EnumMap<>(Status.class);
    private int starts;
    private @Nullable Solution bestOther;
    private @Nullable Throwable firstError;

    MultistartTally(Clusters clusters) {
        this.clusters = clusters;
    }

    void add(ScenarioResult<Integer> result) {
        starts++;
        if (result.error().isPresent()) {
            firstError = firstError != null ? firstError : result.error().get();
            return;
        }
        Solution solution = result.solution();
        statusCounts.merge(solution.status(), 1, Integer::sum);
        if (solution.isOptimal()) {
            if (clusters.add(new Cluster(result.key(), 1, solution.objective(), solution.values()))) {
                optimumByStart.put(result.key(), solution);
            }
        } else if (bestOther == null || MOST_USEFUL_FIRST.compare(solution, bestOther) < 0) {
            bestOther = solution;
        }
    }

    boolean isEmpty() {
        return starts == 0;
    }

    MultistartResult result() {
        List<LocalOptimum> optima = clusters.ranked().stream()
                .map(cluster -> new LocalOptimum(
                        Objects.requireNonNull(optimumByStart.get(cluster.firstStart())), cluster.hits()))
                .toList();
        Solution best = optima.isEmpty() ? bestOther : optima.get(0).solution();
        if (best == null) {
            throw new IllegalStateException("every start failed, the first with " + firstError, firstError);
        }
        return new MultistartResult(best, optima, starts, statusCounts, firstError);
    }
}
