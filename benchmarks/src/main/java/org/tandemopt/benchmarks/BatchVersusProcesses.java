package org.tandemopt.benchmarks;

import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;

/** Sets the throughput of one batch with two workers beside that of two JVMs with one each, in alternating rounds. */
public final class BatchVersusProcesses {
    private static final int WARM_UP_ROUNDS = 3;
    private static final int ROUNDS = 7;

    /** Scenarios times variables in a round, which then takes a second or two whatever the size. */
    private static final int WORK_OF_A_ROUND = 300_000;

    private BatchVersusProcesses() {}

    /** Takes the sizes of the model; by default 30, 300 and 3,000 variables. */
    public static void main(String[] arguments) throws IOException {
        System.out.println("variables, scenarios/s on two workers, on two processes, ratio");
        for (String size : arguments.length == 0 ? new String[] {"30", "300", "3000"} : arguments) {
            compare(Integer.parseInt(size));
        }
    }

    private static void compare(int variables) throws IOException {
        int half = Math.max(5, WORK_OF_A_ROUND / variables / 2);
        double[] onWorkers = new double[ROUNDS];
        double[] onProcesses = new double[ROUNDS];
        try (PendulumBatch both = new PendulumBatch(variables, 2);
                PendulumBatch first = new PendulumBatch(variables, 1);
                PendulumBatch second = new PendulumBatch(variables, 1)) {
            for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
                onWorkers[Math.max(round, 0)] = throughput(2 * half, both);
                onProcesses[Math.max(round, 0)] = throughput(half, first, second);
            }
        }
        double workers = median(onWorkers);
        double processes = median(onProcesses);
        System.out.printf(Locale.ROOT, "%d, %.0f, %.0f, %.2f%n", variables, workers, processes, workers / processes);
    }

    private static double throughput(int scenariosEach, PendulumBatch... batches) throws IOException {
        long began = System.nanoTime();
        for (PendulumBatch batch : batches) {
            batch.begin(scenariosEach);
        }
        for (PendulumBatch batch : batches) {
            batch.await();
        }
        return 1e9 * scenariosEach * batches.length / (double) (System.nanoTime() - began);
    }

    private static double median(double[] values) {
        return Arrays.stream(values).sorted().toArray()[values.length / 2];
    }
}
