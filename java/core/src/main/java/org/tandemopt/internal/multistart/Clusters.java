package org.tandemopt.internal.multistart;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.tandemopt.Option;
import org.tandemopt.Options;
import org.tandemopt.Problem;

/**
 * Groups optimal points that agree in the objective, and either agree in every variable or lie on one {@link Plateau}.
 * It keeps one point for each group.
 */
public final class Clusters implements AutoCloseable {
    /** Only the nearest groups are probed, or a curve of optima would cost evaluations for every pair of starts. */
    private static final int MOST_PROBED = 4;

    private final Problem problem;
    private final Plateau plateau;
    private final double separation;
    private final double objectiveTolerance;
    private final NavigableMap<Double, List<Cluster>> byObjective = new TreeMap<>();

    private record Neighbour(List<Cluster> level, int position, double distance) {}

    public Clusters(Problem problem, Options options, Search search) {
        this.problem = problem;
        plateau = new Plateau(problem, options.get(Option.TOLERANCE));
        separation = search.separation();
        double accuracy = Math.max(options.get(Option.TOLERANCE), options.get(Option.ACCEPTABLE_TOLERANCE));
        objectiveTolerance = Math.max(10 * accuracy, separation * separation);
    }

    /** Adds starts later than any before, and returns whether they found a new optimum. */
    public boolean add(Cluster found) {
        for (Neighbour neighbour : neighbours(found)) {
            Cluster known = neighbour.level.get(neighbour.position);
            if (neighbour.distance <= separation || plateau.joins(known, found)) {
                neighbour.level.set(neighbour.position, known.joinedBy(found));
                return false;
            }
        }
        byObjective
                .computeIfAbsent(found.objective(), unused -> new ArrayList<>())
                .add(found);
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

    @Override
    public void close() {
        plateau.close();
    }

    /** The groups with the same objective, nearest first. */
    private List<Neighbour> neighbours(Cluster found) {
        double objective = found.objective();
        double margin = objectiveTolerance * Math.max(1, Math.abs(objective));
        List<Neighbour> neighbours = new ArrayList<>();
        for (List<Cluster> level :
                byObjective.subMap(objective - margin, objective + margin).values()) {
            for (int k = 0; k < level.size(); k++) {
                neighbours.add(new Neighbour(level, k, distance(level.get(k).values(), found.values())));
            }
        }
        neighbours.sort(Comparator.comparingDouble(Neighbour::distance));
        return neighbours.subList(0, Math.min(MOST_PROBED, neighbours.size()));
    }

    private double distance(double[] a, double[] b) {
        double largest = 0;
        for (int j = 0; j < a.length; j++) {
            if (a[j] != b[j]) {
                double width = problem.upperBound(j) - problem.lowerBound(j);
                largest = Math.max(largest, Math.abs(a[j] - b[j]) / Math.min(width, Math.max(1, Math.abs(a[j]))));
            }
        }
        return largest;
    }
}
