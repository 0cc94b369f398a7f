package org.tandemopt.solver;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.tandemopt.Problem;
import org.tandemopt.Solution;
import org.tandemopt.Status;
import org.tandemopt.WarmStart;

/** Where a re-solve starts. */
final class Restart {
    private Restart() {}

    /** The last solution with any start that has been set or has changed since, or null if it is no use. */
    static @Nullable WarmStart from(Solution last, Problem problem, BitSet newStarts) {
        if (last.status() == Status.LOCALLY_INFEASIBLE
                || last.status() == Status.UNBOUNDED
                || last.quality() == Solution.Quality.UNDEFINED) {
            return null;
        }
        return from(last.warmStart(), last.problem(), problem, newStarts);
    }

    /** A warm start with the problem's own start wherever that is marked, or differs from an earlier problem's. */
    static WarmStart from(WarmStart warm, Problem earlier, Problem problem, BitSet newStarts) {
        double[] values = warm.values();
        double[] before = earlier.start();
        double[] now = problem.start();
        for (int j = 0; j < values.length; j++) {
            values[j] = newStarts.get(j) || now[j] != before[j] ? now[j] : values[j];
        }
        return WarmStart.of(values, warm.duals(), warm.boundDuals())
                .withBarrierAndPenalty(warm.barrier(), warm.penalty());
    }
}
