package org.tandemopt.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tandemopt.solver.CallbackProblems.HS71_OBJECTIVE;
import static org.tandemopt.solver.CallbackProblems.hs71;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tandemopt.Iteration;
import org.tandemopt.Method;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.Solution;
import org.tandemopt.Solution.Quality;
import org.tandemopt.Status;

class LimitsTest {
    private static final Problem PROBLEM = hs71().build();

    @ParameterizedTest
    @EnumSource
    void theIterationLimitIsExact(Method method) {
        for (int limit = 0; limit < 4; limit++) {
            Solution solution = Tandem.solve(PROBLEM, with(method).withMaxIterations(limit));

            assertThat(solution.status()).isEqualTo(Status.ITERATION_LIMIT);
            assertThat(solution.iterations()).isEqualTo(limit);
            assertIsBestPoint(solution);
        }
    }

    @ParameterizedTest
    @EnumSource
    void theTimeLimitEndsTheIterationInWhichItPasses(Method method) {
        Duration limit = Duration.ofMillis(30);
        try (Solver solver = Solver.of(PROBLEM, with(method).withTimeLimit(limit))) {
            Solution solution = solver.onIteration(iteration -> {
                        long end = System.nanoTime() + limit.toNanos();
                        while (iteration.number() == 1 && System.nanoTime() < end) {
                            LockSupport.parkNanos(limit.toNanos());
                        }
                    })
                    .solve();

            assertThat(solution.status()).isEqualTo(Status.TIME_LIMIT);
            assertThat(solution.iterations()).isLessThanOrEqualTo(1);
            assertIsBestPoint(solution);
        }
    }

    @ParameterizedTest
    @EnumSource
    void cancellingFromAnotherThreadEndsOnlyTheRunningSolve(Method method) {
        assertStopsAtOnce(
                method, solver -> CompletableFuture.runAsync(solver::cancel).join(), false);
    }

    @ParameterizedTest
    @EnumSource
    void anInterruptEndsTheSolveAndStaysSet(Method method) {
        assertStopsAtOnce(method, solver -> Thread.currentThread().interrupt(), true);
    }

    @Test
    void cancellingAnIdleSolverDoesNothing() {
        try (Solver solver = Solver.of(PROBLEM)) {
            solver.cancel();

            assertThat(solver.solve().status()).isEqualTo(Status.OPTIMAL);
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {0, -5})
    void aDeadlineThatHasPassedAllowsNoStep(long seconds) {
        Solution solution = Tandem.solve(PROBLEM, Options.defaults().withTimeLimit(Duration.ofSeconds(seconds)));

        assertThat(solution.status()).isEqualTo(Status.TIME_LIMIT);
        assertThat(solution.iterations()).isZero();
    }

    private static void assertStopsAtOnce(Method method, Consumer<Solver> stop, boolean interrupts) {
        try (Solver solver = Solver.of(PROBLEM, with(method))) {
            Solution solution = solver.onIteration(iteration -> {
                        if (iteration.number() == 2) {
                            stop.accept(solver);
                        }
                    })
                    .solve();

            assertThat(Thread.interrupted()).isEqualTo(interrupts);
            assertThat(solution.status()).isEqualTo(Status.CANCELLED);
            assertThat(solution.iterations()).isEqualTo(2);
            assertIsBestPoint(solution);
            assertThat(solver.onIteration(iteration -> {}).resolve().status()).isEqualTo(Status.OPTIMAL);
        }
    }

    /** The least objective among feasible iterates, and without one the least violation. */
    private static void assertIsBestPoint(Solution solution) {
        assertThat(solution.objective()).isEqualTo(HS71_OBJECTIVE.at(solution.values()));
        for (Iteration iteration : solution.history()) {
            if (solution.quality() == Quality.INFEASIBLE) {
                assertThat(solution.violation()).isLessThanOrEqualTo(iteration.primalInfeasibility());
            } else if (iteration.primalInfeasibility() <= 1e-6) {
                assertThat(solution.objective()).isLessThanOrEqualTo(iteration.objective());
            }
        }
    }

    private static Options with(Method method) {
        return Options.defaults().withMethod(method);
    }
}
