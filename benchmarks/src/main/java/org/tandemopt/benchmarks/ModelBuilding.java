package org.tandemopt.benchmarks;

import java.lang.ref.Reference;
import java.util.Locale;
import org.tandemopt.model.Model;
import org.tandemopt.solver.Solver;

/**
 * Measures how long a model takes from its first declaration to a solver that is ready, and the heap that both then
 * hold. Run it under {@code -Xmx1g} to show that the peak fits too.
 */
public final class ModelBuilding {
    private static final int SMALL = 100_000;
    private static final int LARGE = 1_000_000;
    private static final int REPEATS = 3;

    private record Cost(double seconds, double megabytes) {}

    private ModelBuilding() {}

    /** Takes no arguments. */
    public static void main(String[] arguments) {
        System.out.printf(
                "%-17s %11s %9s %9s %6s %8s %8s %6s%n",
                "model", "first 1e6 s", "1e5 s", "1e6 s", "ratio", "1e5 MB", "1e6 MB", "ratio");
        for (GalleryModel model : GalleryModel.values()) {
            Cost first = cost(model, LARGE);
            Cost small = fastest(model, SMALL);
            Cost large = fastest(model, LARGE);
            System.out.printf(
                    Locale.ROOT,
                    "%-17s %11.2f %9.3f %9.3f %6.1f %8.0f %8.0f %6.1f%n",
                    model,
                    first.seconds(),
                    small.seconds(),
                    large.seconds(),
                    large.seconds() / small.seconds(),
                    small.megabytes(),
                    large.megabytes(),
                    large.megabytes() / small.megabytes());
        }
    }

    private static Cost fastest(GalleryModel model, int variables) {
        Cost best = cost(model, variables);
        for (int k = 1; k < REPEATS; k++) {
            Cost next = cost(model, variables);
            best = next.seconds() < best.seconds() ? next : best;
        }
        return best;
    }

    private static Cost cost(GalleryModel kind, int variables) {
        double heapBefore = ProcessMemory.liveHeap();
        long start = System.nanoTime();
        Model model = kind.build(variables);
        try (Solver solver = Solver.of(model)) {
            double seconds = (System.nanoTime() - start) / 1e9;
            try {
                return new Cost(seconds, ProcessMemory.liveHeap() - heapBefore);
            } finally {
                Reference.reachabilityFence(model);
                Reference.reachabilityFence(solver);
            }
        }
    }
}
