package org.tandemopt.internal.multistart;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.tandemopt.Option;
import org.tandemopt.Options;
import org.tandemopt.Problem;

/** Groups optimal points that agree in the objective and in every variable. It keeps one point for each group. */
public final class Clusters {
    private final Problem problem;
    private final double separation;
    private final double objectiveTolerance;
    private final NavigableMap<Double, List<Cluster>> byObjective = new TreeMap<>();

    public Clusters(Problem problem, Options options, Search search) {
        this.problem = problem;
        separation = search.separation();
        double accuracy = Math.max(options.get(Option.TOLERANCE), options.get(Option.ACCEPTABLE_TOLERANCE));
        objectiveTolerance = Math.max(10 * accuracy, separation * separation);
    }

    /** Adds starts later than any before, and returns whether they found a new optimum. */
    public boolean add(Cluster found) {
        double objective = found.objective();
        double margin = objectiveTolerance * Math.max(1, Math.abs(objective));
        for (List<Cluster> level :
                byObjective.subMap(objective - margin, objective + margin).values()) {
            for (int k = 0; k < level.size(); k++) {
                if (coincide(level.get(k).values(), found.values())) {
                    level.set(k, level.get(k).joinedBy(found));
                    return false;
                }
            }
        }
        byObjective.computeIfAbsent(objective, unused -> new ArrayList<>()).add(found);
        return true;
    }

    /** Returns the clusters, best objective first. */
    public List<Cluster> ranked() {
        double sense = problem.maximizes() ? -1 : 1;
        return byObjective.values().stream()
                .flatMap(List::stream)
                .sorted(Comparator.comparingDouble((Cluster cluster) -> sense * cluster.objective())
                        .thenComparingInt(Cluster::firstStart))
                .toList();
    }

    private boolean coincide(double[] a, double[] b) {
        for (int j = 0; j < a.length; j++) {
            double width = problem.upperBound(j) - problem.lowerBound(j);
            double scale = Math.min(width, Math.max(1, Math.abs(a[j])));
            if (Math.abs(a[j] - b[j]) > separation * scale) {
                return false;
            }
        }
        return true;
    }
}
