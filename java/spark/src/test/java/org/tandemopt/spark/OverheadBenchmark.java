package org.tandemopt.spark;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.LongStream;
import org.apache.spark.sql.SparkSession;
import org.tandemopt.solver.Batch;
import org.tandemopt.solver.Scenario;
import org.tandemopt.solver.ScenarioResult;
import org.tandemopt.spark.example.DispatchOnSpark;
import org.tandemopt.spark.example.PowerNetwork;

/** Measures what Spark adds to a batch, and the size of network whose solve outweighs it: benchmarks/spark-overhead. */
public final class OverheadBenchmark {
    private static final int SCENARIOS = 400;
    private static final int EXECUTORS = 2;
    private static final int REPEATS = 7;

    private OverheadBenchmark() {}

    public static void main(String[] arguments) {
        PowerNetwork network = new PowerNetwork(6);
        long began = System.nanoTime();
        SparkSession spark = SparkSession.builder().appName("overhead").getOrCreate();
        solveOnSpark(spark, network, EXECUTORS, EXECUTORS);
        print("start of the session and its first job: %.1f s", (System.nanoTime() - began) / 1e9);

        for (int warmUp = 0; warmUp < REPEATS; warmUp++) {
            solveOnSpark(spark, network, SCENARIOS, SCENARIOS);
        }
        double smallest = medianMillis(() -> solveOnSpark(spark, network, EXECUTORS, EXECUTORS));
        double fewTasks = medianMillis(() -> solveOnSpark(spark, network, SCENARIOS, EXECUTORS));
        double manyTasks = medianMillis(() -> solveOnSpark(spark, network, SCENARIOS, SCENARIOS));
        spark.stop();
        double perTask = (manyTasks - fewTasks) * EXECUTORS / (SCENARIOS - EXECUTORS);
        print("a job of one scenario for each executor: %.0f ms", smallest);
        print("%d scenarios: %.0f ms in %d tasks, %.0f ms in %1$d", SCENARIOS, fewTasks, EXECUTORS, manyTasks);
        print("overhead a task, with its solver's analysis: %.1f ms", perTask);

        print("variables, ms a solve, scenarios a task for at most 10%% overhead");
        for (int generators : new int[] {6, 60, 600}) {
            PowerNetwork sized = new PowerNetwork(generators);
            int scenarios = 1200 / generators;
            double perSolve = medianMillis(() -> solveLocally(sized, scenarios)) / scenarios;
            print(
                    "%d, %.1f, %.0f",
                    sized.model.toProblem().variableCount(), perSolve, Math.ceil(10 * perTask / perSolve));
        }
    }

    private static void solveOnSpark(SparkSession spark, PowerNetwork network, int scenarios, int tasks) {
        long optimal = DispatchOnSpark.dispatch(
                        network, DispatchOnSpark.scenarios(spark.range(0, scenarios, 1, tasks), network.buses()))
                .select("status")
                .collectAsList()
                .stream()
                .filter(row -> row.getString(0).equals("optimal"))
                .count();
        requireAll(optimal, scenarios);
    }

    private static void solveLocally(PowerNetwork network, int scenarios) {
        long optimal = Batch.of(network.model)
                .withWorkers(1)
                .solve(LongStream.range(0, scenarios)
                        .mapToObj(hour ->
                                Scenario.of(hour).with(network.load, PowerNetwork.loads(network.buses(), hour))))
                .filter(ScenarioResult::isOptimal)
                .count();
        requireAll(optimal, scenarios);
    }

    private static void requireAll(long optimal, int scenarios) {
        if (optimal != scenarios) {
            throw new IllegalStateException("only " + optimal + " of " + scenarios + " scenarios are optimal");
        }
    }

    private static double medianMillis(Runnable work) {
        double[] millis = new double[REPEATS];
        for (int k = 0; k < REPEATS; k++) {
            long began = System.nanoTime();
            work.run();
            millis[k] = (System.nanoTime() - began) / 1e6;
        }
        Arrays.sort(millis);
        return millis[REPEATS / 2];
    }

    private static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
