package org.tandemopt.spark;

import java.time.Duration;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.tandemopt.solver.Batch;
import org.tandemopt.solver.Scenario;
import org.tandemopt.solver.ScenarioResult;
import org.tandemopt.spark.example.DispatchOnSpark;
import org.tandemopt.spark.example.PowerNetwork;

/** Measures what Spark adds to a batch, and the solves that outweigh it: benchmarks/spark-overhead. */
public final class OverheadBenchmark {
    private static final int SCENARIOS = 200;
    private static final int EXECUTORS = 2;
    private static final int REPEATS = 5;

    private OverheadBenchmark() {}

    /** Milliseconds on the clock, and of CPU in the driver and the executors together. */
    private record Cost(double wall, double cpu) {
        static Cost now() {
            ProcessHandle driver = ProcessHandle.current();
            long cpu = Stream.concat(Stream.of(driver), driver.descendants())
                    .flatMap(process -> process.info().totalCpuDuration().stream())
                    .mapToLong(Duration::toMillis)
                    .sum();
            return new Cost(System.nanoTime() / 1e6, (double) cpu);
        }

        Cost minus(Cost other) {
            return new Cost(wall - other.wall, cpu - other.cpu);
        }

        void print(String what, int count) {
            System.out.printf(Locale.ROOT, "%s: %.1f ms, %.1f ms of CPU%n", what, wall / count, cpu / count);
        }
    }

    public static void main(String[] arguments) {
        PowerNetwork network = new PowerNetwork(6);
        Cost began = Cost.now();
        SparkSession spark = SparkSession.builder().appName("overhead").getOrCreate();
        solveOnSpark(spark, network, EXECUTORS, EXECUTORS);
        Cost.now().minus(began).print("a session's start and first job", 1);

        solveOnSpark(spark, network, REPEATS * SCENARIOS, REPEATS * SCENARIOS / 2);
        Cost manyTasks = median(() -> solveOnSpark(spark, network, SCENARIOS, SCENARIOS));
        Cost fewTasks = median(() -> solveOnSpark(spark, network, SCENARIOS, EXECUTORS));
        median(() -> solveOnSpark(spark, network, EXECUTORS, EXECUTORS)).print("the smallest job", 1);
        manyTasks.minus(fewTasks).print("one more task, with its solver's analysis", SCENARIOS - EXECUTORS);
        spark.stop();

        solveLocally(network, REPEATS * SCENARIOS);
        for (int generators : new int[] {6, 60, 600}) {
            PowerNetwork sized = new PowerNetwork(generators);
            int scenarios = 1200 / generators;
            median(() -> solveLocally(sized, scenarios)).print("one solve of " + sized.model, scenarios);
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

    private static void solveLocally(PowerNetwork network, int count) {
        Stream<Scenario<Long>> scenarios = LongStream.range(0, count)
                .mapToObj(hour -> Scenario.of(hour).with(network.load, PowerNetwork.loads(network.buses(), hour)));
        Batch batch = Batch.of(network.model).withWorkers(1);
        requireAll(batch.solve(scenarios).filter(ScenarioResult::isOptimal).count(), count);
    }

    private static void requireAll(long optimal, int scenarios) {
        if (optimal != scenarios) {
            throw new IllegalStateException("only " + optimal + " of " + scenarios + " scenarios are optimal");
        }
    }

    private static Cost median(Runnable work) {
        double[] wall = new double[REPEATS];
        double[] cpu = new double[REPEATS];
        for (int k = 0; k < REPEATS; k++) {
            Cost began = Cost.now();
            work.run();
            Cost cost = Cost.now().minus(began);
            wall[k] = cost.wall();
            cpu[k] = cost.cpu();
        }
        Arrays.sort(wall);
        Arrays.sort(cpu);
        return new Cost(wall[REPEATS / 2], cpu[REPEATS / 2]);
    }
}
