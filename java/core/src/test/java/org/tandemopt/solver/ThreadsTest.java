package org.tandemopt.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tandemopt.Method;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.Solution;
import org.tandemopt.Status;
import org.tandemopt.model.gallery.Gallery;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ThreadsTest {
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final WatchedEvaluator watched = new WatchedEvaluator();
    private final Problem problem = watched.problem();

    @AfterEach
    void stopThreads() {
        threads.shutdownNow();
    }

    @ParameterizedTest
    @EnumSource
    void solversThatShareAProblemRunAtOnceAndAgree(Method method) {
        Problem shared = Gallery.optimalControl(30).toProblem();
        Options options = Options.defaults().withMethod(method);
        Solution alone = Tandem.solve(shared, options);
        // Every iteration waits for the other solvers, which it could not do if they took turns.
        Phaser inStep = new Phaser(4);
        List<CompletableFuture<Solution>> solves = IntStream.range(0, 4)
                .mapToObj(k -> CompletableFuture.supplyAsync(
                        () -> {
                            try (Solver solver = Solver.of(shared, options)) {
                                return solver.onIteration(iteration -> inStep.arriveAndAwaitAdvance())
                                        .solve();
                            }
                        },
                        threads))
                .toList();

        assertThat(solves).allSatisfy(solve -> assertThat(solve.join().values()).isEqualTo(alone.values()));
    }

    @Test
    void aSecondThreadIsRefusedAndTheSolveGoesOn() {
        try (Solver solver = Solver.of(problem)) {
            Solution solution = solver.onIteration(iteration -> {
                        for (ThrowingCallable use : uses(solver)) {
                            assertThat(CompletableFuture.supplyAsync(() -> catchThrowable(use), threads)
                                            .join())
                                    .isInstanceOf(IllegalStateException.class)
                                    .hasMessageContaining("another thread");
                        }
                    })
                    .solve();

            assertThat(solution.values())
                    .isEqualTo(Tandem.solve(CallbackProblems.hs71().build()).values());
        }
    }

    @Test
    void aListenerCannotUseItsSolver() {
        try (Solver solver = Solver.of(problem)) {
            solver.onIteration(iteration -> solver.solve());

            assertThatIllegalStateException().isThrownBy(solver::solve).withMessageContaining("callback or listener");
        }
    }

    @Test
    void aClosedSolverRefusesEveryUseAndClosesOnce() {
        Solver solver = Solver.of(problem);
        Solution solution = solver.solve();
        solver.close();
        solver.close();
        solver.cancel();

        for (ThrowingCallable use : uses(solver)) {
            assertThatIllegalStateException().isThrownBy(use).withMessage("the solver is closed");
        }
        assertThat(watched.closings).hasValue(1);
        assertThat(solution.values()).hasSize(4);
    }

    @ParameterizedTest
    @EnumSource
    void closingFromAListenerEndsTheSolveBeforeAnythingIsFreed(Method method) {
        Solver solver = Solver.of(problem, Options.defaults().withMethod(method));

        Solution solution = solver.onIteration(iteration -> solver.close()).solve();

        assertThat(solution.status()).isEqualTo(Status.CANCELLED);
        assertThat(watched.closings).hasValue(1);
    }

    @ParameterizedTest
    @EnumSource
    void closeAndCancelMayRaceASolve(Method method) {
        for (int call = 0; call < 24; call++) {
            WatchedEvaluator evaluator = new WatchedEvaluator();
            Solver solver = Solver.of(evaluator.problem(), Options.defaults().withMethod(method));
            CompletableFuture<Void> go = new CompletableFuture<>();
            evaluator.atCall(call, () -> go.complete(null));
            CompletableFuture<Void> racers = CompletableFuture.allOf(
                    go.thenRunAsync(solver::close, threads),
                    go.thenRunAsync(solver::cancel, threads),
                    go.thenRunAsync(solver::close, threads));

            Throwable end = catchThrowable(() -> {
                while (true) {
                    assertThat(solver.solve().status()).isIn(Status.OPTIMAL, Status.CANCELLED);
                }
            });

            assertThat(end).hasMessage("the solver is closed");
            racers.join();
            assertThat(evaluator.closings).hasValue(1);
        }
    }

    @Test
    void watchingTheProblemNeverDisturbsItsSolver() {
        try (Solver solver = Solver.of(problem)) {
            CompletableFuture<Void> edits = CompletableFuture.runAsync(
                    () -> IntStream.range(0, 20_000).forEach(k -> solver.setStart(problem.variable(0), k)), threads);
            while (!edits.isDone()) {
                assertThat(solver.problem().variableCount()).isEqualTo(4);
            }

            edits.join();
            assertThat(solver.problem().start()[0]).isEqualTo(19_999);
        }
    }

    private List<ThrowingCallable> uses(Solver solver) {
        return List.of(
                solver::solve,
                solver::resolve,
                () -> solver.setStart(2, 2, 2, 2),
                () -> solver.setBounds(problem.row(0), 0, 1),
                () -> solver.setOptions(Options.defaults()),
                () -> solver.update(problem),
                () -> solver.sensitivity(problem.row(0)));
    }
}
