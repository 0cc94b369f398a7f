package org.tandemopt.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tandemopt.model.Expressions.sum;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tandemopt.Evaluator;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.Solution;
import org.tandemopt.Statistics;
import org.tandemopt.Status;
import org.tandemopt.model.Constraint;
import org.tandemopt.model.Model;
import org.tandemopt.model.Parameters;
import org.tandemopt.model.Variables;
import org.tandemopt.model.gallery.Gallery;

@Timeout(120)
class BatchTest {
    private final AtomicInteger opened = new AtomicInteger();
    private final AtomicInteger closed = new AtomicInteger();

    @Test
    void eachScenarioChangesTheModelAndNothingCarriesOver() {
        Model model = new Model();
        Parameters target = model.parameters("target", 1, 2);
        Variables x = model.variables("x", 2).lowerBound(0);
        model.minimize(x.get(0)
                .minus(target.get(0))
                .squared()
                .plus(x.get(1).minus(target.get(1)).squared()));
        Constraint total = model.constraint("total", x.get(0).plus(x.get(1)).atMost(10));

        List<ScenarioResult<String>> results = Batch.of(model)
                .withWorkers(1)
                .solveAll(List.of(
                        Scenario.of("moved").with(target, 9, 4).with(target.get(0), 3),
                        Scenario.of("tight").withBounds(total, 1, 1).withStart(x, 5, 5),
                        Scenario.of("fixed").withBounds(x.get(0), 4, 4).withStart(x.get(1), 7),
                        Scenario.of("plain")));

        assertThat(results).extracting(ScenarioResult::key).containsExactly("moved", "tight", "fixed", "plain");
        double[][] expected = {{3, 4}, {0, 1}, {4, 2}, {1, 2}};
        double[][] starts = {{0, 0}, {5, 5}, {0, 7}, {0, 0}};
        for (int k = 0; k < expected.length; k++) {
            assertThat(results.get(k).solution().values(x)).containsExactly(expected[k], within(1e-3));
            assertThat(results.get(k).solution().problem().start()).containsExactly(starts[k]);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void coldResultsAreThoseOfFreshSolversToTheLastBit(int workers) {
        Problem pendulum = Gallery.optimalControl(60).toProblem();
        List<Scenario<Integer>> scenarios = swings(pendulum, 0.3).toList();

        List<ScenarioResult<Integer>> results =
                Batch.of(pendulum).withWorkers(workers).solveAll(scenarios);

        for (Scenario<Integer> scenario : scenarios) {
            Solution alone = Tandem.solve(scenario.applyTo(pendulum));
            assertThat(alone.isOptimal()).isTrue();
            assertThat(results.get(scenario.key()).solution().values()).containsExactly(alone.values());
        }
        assertThat(results.stream()
                        .filter(result -> result.solution().statistics().count(Statistics.Work.ANALYSIS) > 0))
                .hasSizeBetween(1, workers);
    }

    @Test
    void warmChainingReachesTheSameOptimaInFewerSteps() {
        Problem pendulum = Gallery.optimalControl(60).toProblem();
        Batch batch = Batch.of(pendulum).withWorkers(1);

        List<Solution> cold = batch.solve(swings(pendulum, 0.01))
                .map(ScenarioResult::solution)
                .toList();
        List<Solution> warm = batch.withWarmChaining(true)
                .solve(swings(pendulum, 0.01))
                .map(ScenarioResult::solution)
                .toList();

        assertThat(warm.stream().mapToDouble(Solution::objective).toArray())
                .containsExactly(cold.stream().mapToDouble(Solution::objective).toArray(), within(1e-6));
        assertThat(warm.stream().mapToInt(Solution::iterations).sum())
                .isLessThan(cold.stream().mapToInt(Solution::iterations).sum());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void failuresAreResults(int workers) {
        Problem problem = watched(p -> {
            if (p == 1) {
                throw new ArithmeticException("no licence");
            }
        });

        List<ScenarioResult<Double>> results = Batch.of(problem)
                .withWorkers(workers)
                .solveAll(List.of(
                        at(problem, 1),
                        at(problem, Double.NaN),
                        at(problem, 2).with(new Model().parameter("foreign", 0), 1),
                        at(problem, 3).withBounds(problem.variable(0), 1, 0),
                        at(problem, 4)));

        assertThat(results.get(0).error()).containsInstanceOf(ArithmeticException.class);
        assertThatIllegalStateException()
                .isThrownBy(results.get(0)::solution)
                .withMessageContaining("no licence")
                .withCauseInstanceOf(ArithmeticException.class);
        assertThat(results.get(1).message()).contains("cannot be NaN");
        assertThat(results.get(2).message()).contains("another model");
        assertThat(results.get(3).solution().status()).isEqualTo(Status.LOCALLY_INFEASIBLE);
        assertThat(results.get(4).solution().values()[0]).isCloseTo(4, within(1e-6));
        assertThat(closed).hasValue(opened.get());
    }

    @Test
    void aScenarioThatTimesOutLeavesTheNextItsOwnTime() {
        Problem problem = watched(p -> sleepIf(p == 1, 1100));

        List<ScenarioResult<Double>> results = Batch.of(
                        problem, Options.defaults().withTimeLimit(Duration.ofSeconds(1)))
                .withWorkers(1)
                .solveAll(List.of(at(problem, 1), at(problem, 2)));

        assertThat(results)
                .extracting(result -> result.solution().status())
                .containsExactly(Status.TIME_LIMIT, Status.OPTIMAL);
    }

    @Test
    void anEndlessStreamIsReadABoundedWayAheadAndResultsAreNotKept() {
        Problem problem = watched(p -> {});
        AtomicInteger read = new AtomicInteger();
        Stream<Scenario<Double>> endless = Stream.generate(() -> at(problem, read.incrementAndGet()));

        try (Stream<ScenarioResult<Double>> results =
                Batch.of(problem).withWorkers(2).solve(endless)) {
            Iterator<ScenarioResult<Double>> iterator = results.iterator();
            WeakReference<Object> first = new WeakReference<>(iterator.next());
            for (int k = 2; k <= 2000; k++) {
                assertThat(iterator.next().key()).isEqualTo(k);
                assertThat(read.get()).isLessThanOrEqualTo(k + 512);
            }
            System.gc();
            assertThat(first.get()).isNull();
        }
        assertThat(opened.get()).isBetween(1, 2).isEqualTo(closed.get());
    }

    @Test
    void otherWorkersGoOnPastASlowScenario() {
        CountDownLatch hundredthBegan = new CountDownLatch(1);
        Problem problem = watched(p -> {
            if (p == 100) {
                hundredthBegan.countDown();
            }
            while (p == 1 && hundredthBegan.getCount() > 0) {
                sleepIf(true, 5);
            }
        });

        assertThat(Batch.of(problem).withWorkers(2).solve(upTo(problem, 100)))
                .hasSize(100)
                .allMatch(ScenarioResult::isOptimal);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void resultsBeforeAFailureOfTheSourceAreNotLost(int workers) {
        Problem problem = watched(p -> {});
        Stream<Scenario<Double>> broken =
                Stream.of("1", "2", "three").map(text -> at(problem, Double.parseDouble(text)));
        List<Double> keys = new ArrayList<>();

        assertThatThrownBy(() ->
                        Batch.of(problem).withWorkers(workers).solve(broken).forEach(result -> keys.add(result.key())))
                .isInstanceOf(NumberFormatException.class);

        assertThat(keys).containsExactly(1.0, 2.0);
        assertThat(closed).hasValue(opened.get());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void interruptionEndsTheBatchWithoutCancelledResults(int workers) {
        Thread reader = Thread.currentThread();
        // Only once, or a worker that is still finishing would interrupt the next test.
        AtomicBoolean interrupted = new AtomicBoolean();
        Problem problem = watched(p -> {
            if (p == 5 && !interrupted.getAndSet(true)) {
                reader.interrupt();
            }
        });
        List<ScenarioResult<Double>> seen = new ArrayList<>();

        assertThatThrownBy(() -> Batch.of(problem)
                        .withWorkers(workers)
                        .solve(upTo(problem, 5))
                        .forEach(seen::add))
                .isInstanceOf(CancellationException.class);

        assertThat(Thread.interrupted()).isTrue();
        assertThat(seen).hasSizeLessThan(5).allMatch(ScenarioResult::isOptimal);
    }

    @Test
    void anAbandonedStreamStillFreesItsWorkers() {
        Problem problem = watched(p -> {});

        assertThat(Batch.of(problem).withWorkers(2).solve(upTo(problem, 10_000)).findFirst())
                .isPresent();

        while (closed.get() < opened.get()) {
            System.gc();
            sleepIf(true, 20);
        }
    }

    @Test
    void thereMustBeAWorker() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Batch.of(new Model()).withWorkers(0))
                .withMessageContaining("at least 1");
    }

    @ParameterizedTest
    @CsvSource({"1, false", "2, false", "1, true", "2, true"})
    void aCheckedExceptionOfTheSourceComesUnwrappedAfterTheResults(int workers, boolean pulled) {
        Problem problem = watched(p -> {});
        IOException failure = new IOException("the disk is gone");
        Stream<Scenario<Double>> broken = upTo(problem, 9).map(next -> next.key() < 5 ? next : sneak(failure));
        Stream<Double> results =
                Batch.of(problem).withWorkers(workers).solve(broken).map(ScenarioResult::key);
        List<Double> keys = new ArrayList<>();

        assertThatThrownBy(() -> (pulled ? results.limit(100) : results).forEach(keys::add))
                .isSameAs(failure);

        assertThat(keys).containsExactly(1.0, 2.0, 3.0, 4.0);
        assertThat(closed).hasValue(opened.get());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void anErrorIsAResultUnlessTheVmIsInTrouble(int workers) {
        Problem problem = watched(p -> {
            if (p == 1 || p == 3) {
                throw p == 1 ? new NoClassDefFoundError("Plant") : new OutOfMemoryError("pretended");
            }
        });
        List<ScenarioResult<Double>> seen = new ArrayList<>();

        assertThatThrownBy(() -> Batch.of(problem)
                        .withWorkers(workers)
                        .solve(upTo(problem, 4))
                        .forEach(seen::add))
                .isInstanceOf(OutOfMemoryError.class);

        assertThat(seen).extracting(ScenarioResult::isOptimal).containsExactly(false, true);
        assertThat(seen.get(0).error()).containsInstanceOf(NoClassDefFoundError.class);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aFlattenedSourceIsReadABoundedWayAheadUntilTheReaderThrows(int workers) {
        Problem problem = watched(p -> {});
        AtomicInteger read = new AtomicInteger();
        Stream<Scenario<Double>> flattened = Stream.of(100_000)
                .flatMap(count -> IntStream.range(0, count).mapToObj(k -> at(problem, read.incrementAndGet())));
        AtomicInteger seen = new AtomicInteger();

        assertThatThrownBy(() -> Batch.of(problem)
                        .withWorkers(workers)
                        .solve(flattened)
                        .forEach(result -> {
                            assertThat(result.key()).isEqualTo(seen.incrementAndGet());
                            assertThat(read.get()).isLessThanOrEqualTo(seen.get() + 512);
                            if (seen.get() == 1000) {
                                throw new ArithmeticException("enough");
                            }
                        }))
                .hasMessage("enough");

        assertThat(seen).hasValue(1000);
        assertThat(closed).hasValue(opened.get());
    }

    @Test
    void warmChainingKeepsTheStartThatAScenarioGives() {
        Model model = new Model();
        Variables x = model.variables("x", 2).start(-2);
        model.minimize(sum(2, k -> x.get(k).squared().minus(1).squared()));

        List<ScenarioResult<String>> results = Batch.of(model)
                .withWorkers(1)
                .withWarmChaining(true)
                .solveAll(List.of(
                        Scenario.of("plain"),
                        Scenario.of("all").withStart(2, 2),
                        Scenario.of("chained"),
                        Scenario.of("the model's own").withStart(x.get(0), -2),
                        Scenario.of("by the builder").with(builder -> builder.startOf(1, -3))));

        double[][] expected = {{-1, -1}, {1, 1}, {1, 1}, {-1, 1}, {-1, -1}};
        for (int k = 0; k < expected.length; k++) {
            assertThat(results.get(k).solution().values()).containsExactly(expected[k], within(1e-6));
        }
    }

    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    private static <T extends Throwable> Scenario<Double> sneak(Throwable failure) throws T {
        throw (T) failure;
    }

    private static Stream<Scenario<Integer>> swings(Problem pendulum, double step) {
        return IntStream.range(0, 10)
                .mapToObj(k -> Scenario.of(k).withBounds(pendulum.variable(0), 2 - k * step, 2 - k * step));
    }

    private static Scenario<Double> at(Problem problem, double parameter) {
        return Scenario.of(parameter).with(problem.parameter(0), parameter);
    }

    private static Stream<Scenario<Double>> upTo(Problem problem, int last) {
        return IntStream.rangeClosed(1, last).mapToObj(k -> at(problem, k));
    }

    private static void sleepIf(boolean condition, long millis) {
        long end = System.nanoTime() + millis * 1_000_000;
        while (condition && System.nanoTime() < end) {
            LockSupport.parkNanos(end - System.nanoTime());
        }
    }

    /** Minimises (x - p)², tells a hook of p at each gradient, and counts its evaluators. */
    private Problem watched(DoubleConsumer hook) {
        return Problem.builder(1)
                .parameters(0)
                .evaluator(threads -> new Parabola(hook))
                .build();
    }

    private final class Parabola implements Evaluator {
        private final DoubleConsumer hook;
        private double p;

        Parabola(DoubleConsumer hook) {
            this.hook = hook;
            opened.incrementAndGet();
        }

        @Override
        public void setParameters(double[] values) {
            p = values[0];
        }

        @Override
        public double objective(double[] x) {
            return (x[0] - p) * (x[0] - p);
        }

        @Override
        public void gradient(double[] x, double[] gradient) {
            hook.accept(p);
            gradient[0] = 2 * (x[0] - p);
        }

        @Override
        public void constraints(double[] x, double[] values) {}

        @Override
        public void jacobian(double[] x, double[] values) {}

        @Override
        public void hessian(double[] x, double objectiveWeight, double[] rowWeights, double[] values) {}

        @Override
        public void close() {
            closed.incrementAndGet();
        }
    }
}
