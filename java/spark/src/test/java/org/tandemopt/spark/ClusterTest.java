package org.tandemopt.spark;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.tandemopt.model.Expressions.sin;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.tandemopt.Options;
import org.tandemopt.Solution;
import org.tandemopt.model.Model;
import org.tandemopt.model.Variable;
import org.tandemopt.solver.LocalOptimum;
import org.tandemopt.solver.Multistart;
import org.tandemopt.solver.ScenarioResult;
import org.tandemopt.spark.example.DispatchLocally;
import org.tandemopt.spark.example.DispatchOnSpark;
import org.tandemopt.spark.example.PowerNetwork;

/** Executors in separate JVMs, with Kryo as Spark's serialiser. The kill comes last, to save a restart. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class ClusterTest {
    private static final int HOURS = 1000;
    private static final PowerNetwork NETWORK = new PowerNetwork(6);

    @TempDir
    static Path scratch;

    private static LocalCluster cluster;
    private static SparkSession spark;
    private static List<ScenarioResult<Long>> local;

    @BeforeAll
    static void start() throws IOException {
        cluster = new LocalCluster(scratch);
        spark = cluster.spark;
        local = DispatchLocally.dispatch(NETWORK, HOURS).toList();
    }

    @AfterAll
    static void stop() throws IOException {
        if (cluster != null) {
            cluster.close();
        }
    }

    @Test
    void dispatchGivesTheLocalBatchsResults() {
        List<Row> rows = dispatch(spark.range(0, HOURS, 1, 8)).collectAsList();

        assertThat(local).hasSize(HOURS).allMatch(ScenarioResult::isOptimal);
        assertSameAsLocal(rows, HOURS);
        assertThat(spark.sparkContext().statusTracker().getExecutorInfos())
                .as("the driver and two executors")
                .hasSize(3)
                .allMatch(info -> info.host().equals("127.0.0.1"));
    }

    @Test
    void multistartGivesTheLocalOptima() {
        Model model = new Model();
        Variable x = model.variable("x").bounds(-20, 20);
        model.minimize(sin(x).plus(x.squared().div(100)));

        List<LocalOptimum> expected =
                Multistart.of(model).withStarts(60).withSeed(3).solve().optima();
        List<Row> rows = SparkMultistart.of(model)
                .withStarts(60)
                .withSeed(3)
                .withVariables("x")
                .solve(spark)
                .collectAsList();

        assertThat(rows).hasSameSizeAs(expected).hasSizeGreaterThan(4);
        for (int k = 0; k < rows.size(); k++) {
            assertThat(rows.get(k).<Integer>getAs("rank")).isEqualTo(k + 1);
            assertThat(rows.get(k).<Integer>getAs("hits"))
                    .isEqualTo(expected.get(k).hits());
            assertThat(rows.get(k).<Double>getAs("x"))
                    .isCloseTo(expected.get(k).solution().value(x), within(1e-12));
        }
    }

    @Test
    void pardisoLoadsOnExecutorsWithNothingInstalled() throws IOException {
        assumeTrue(
                System.getProperty("os.name").equals("Linux")
                        && System.getProperty("os.arch").equals("amd64")
                        && System.getProperty("binding.skip") == null,
                "PARDISO is built for Linux on x86-64 only");
        Options pardiso = Options.defaults().withLinearSolver(Options.LinearSolver.PARDISO);

        List<Row> rows = SparkBatch.of(NETWORK.model, pardiso)
                .solve(DispatchOnSpark.scenarios(spark.range(0, 4, 1, 2), NETWORK.buses()))
                .collectAsList();

        assertThat(rows)
                .hasSize(4)
                .allSatisfy(row -> assertThat(row.<Double>getAs("objective"))
                        .isCloseTo(localSolutionOf(row).objective(), within(1e-5)));
        assertThat(scratch.resolve("natives"))
                .isDirectoryRecursivelyContaining(file -> file.toString().contains("libmkl_core"));
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void aKilledExecutorLosesAndRepeatsNothing() throws Exception {
        String marker = scratch.resolve("pid").toString();
        MapFunction<Long, Long> stallOnce = hour -> {
            if (hour == 70 && TaskContext.get().attemptNumber() == 0) {
                Files.move(
                        Files.writeString(
                                Path.of(marker + ".part"),
                                "" + ProcessHandle.current().pid()),
                        Path.of(marker));
                Thread.sleep(TimeUnit.MINUTES.toMillis(5));
            }
            return hour;
        };
        Dataset<Row> results = dispatch(spark.range(0, 200, 1, 4).map(stallOnce, Encoders.LONG()));
        CompletableFuture<List<Row>> job = CompletableFuture.supplyAsync(results::collectAsList);

        while (Files.notExists(Path.of(marker)) && !job.isDone()) {
            Thread.sleep(50);
        }
        long pid = Long.parseLong(Files.readString(Path.of(marker)));
        ProcessHandle executor = ProcessHandle.current()
                .descendants()
                .filter(process -> process.pid() == pid)
                .findFirst()
                .orElseThrow();
        assertThat(executor.destroyForcibly()).isTrue();

        assertSameAsLocal(job.get(4, TimeUnit.MINUTES), 200);
        assertThat(executor.isAlive()).isFalse();
    }

    private static Dataset<Row> dispatch(Dataset<Long> hours) {
        return DispatchOnSpark.dispatch(NETWORK, DispatchOnSpark.scenarios(hours, NETWORK.buses()))
                .select(col("id"), col("status"), col("objective"), col("output"));
    }

    /** Not to the last bit: HotSpot's interpreter and compilers may round a sine differently. */
    private static void assertSameAsLocal(List<Row> rows, int hours) {
        assertThat(rows.stream().map(row -> row.getLong(0)))
                .containsExactlyElementsOf(
                        local.stream().limit(hours).map(ScenarioResult::key).toList());
        for (Row row : rows) {
            Solution expected = localSolutionOf(row);
            assertThat(row.getString(1)).isEqualTo("optimal");
            assertThat(row.getDouble(2)).isCloseTo(expected.objective(), within(1e-10));
            assertThat(row.<Double>getList(3).stream()
                            .mapToDouble(value -> value)
                            .toArray())
                    .containsExactly(expected.values(NETWORK.output), within(1e-10));
        }
    }

    private static Solution localSolutionOf(Row row) {
        return local.get((int) row.getLong(0)).solution();
    }
}
