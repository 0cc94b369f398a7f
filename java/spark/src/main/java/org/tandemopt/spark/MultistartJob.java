package org.tandemopt.spark;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.tandemopt.Solution;
import org.tandemopt.internal.multistart.Cluster;
import org.tandemopt.internal.multistart.Clusters;
import org.tandemopt.internal.multistart.Search;
import org.tandemopt.internal.multistart.Starts;
import org.tandemopt.internal.table.ResultCells;
import org.tandemopt.solver.Scenario;

/** What an executor needs in order to solve from some of the starts. It sends back one point for each optimum. */
record MultistartJob(TaskSolver solver, Search search) implements Serializable {
    /** The starts that ended with one status other than optimal, and the message of the first. */
    record Failures(int hits, String message) implements Serializable {
        Failures joinedBy(Failures later) {
            return new Failures(hits + later.hits, message);
        }
    }

    record Findings(List<Cluster> optima, Map<String, Failures> failuresByStatus) implements Serializable {}

    Findings solve(Iterator<Long> numbers) {
        Starts starts = new Starts(solver.problem(), search);
        try (Clusters clusters = newClusters()) {
            Map<String, Failures> failures = new HashMap<>();
            solver.solve(numbers, k -> Scenario.of(k.intValue()).withStart(starts.get(k.intValue())))
                    .forEachOrdered(result -> {
                        if (result.isOptimal()) {
                            Solution optimum = result.solution();
                            clusters.add(new Cluster(result.key(), 1, optimum.objective(), optimum.values()));
                        } else {
                            Failures one = new Failures(1, result.message());
                            failures.merge(ResultCells.status(result), one, Failures::joinedBy);
                        }
                    });
            return new Findings(clusters.ranked(), failures);
        }
    }

    /** Joins the findings of consecutive ranges of starts. */
    Findings merge(List<Findings> parts) {
        try (Clusters clusters = newClusters()) {
            Map<String, Failures> failures = new TreeMap<>();
            for (Findings part : parts) {
                part.optima().forEach(clusters::add);
                part.failuresByStatus().forEach((status, later) -> failures.merge(status, later, Failures::joinedBy));
            }
            return new Findings(clusters.ranked(), failures);
        }
    }

    private Clusters newClusters() {
        return new Clusters(solver.problem(), solver.options(), search);
    }
}
