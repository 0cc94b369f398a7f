package org.tandemopt.natives;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.tandemopt.Option;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.Solution;
import org.tandemopt.Statistics.Work;
import org.tandemopt.Status;
import org.tandemopt.model.gallery.Gallery;
import org.tandemopt.solver.Solver;
import org.tandemopt.solver.Tandem;

/** What a solver promises, with PARDISO under it. */
class SolverOnNativeTest {
    private static final Options PARDISO = Options.defaults().withLinearSolver(Options.LinearSolver.PARDISO);

    private final Problem pendulum = Gallery.optimalControl(150).toProblem();

    @Test
    void eightThreadsSolvingTwoHundredTimesGetTheAnswersOfOne() {
        List<Solution> alone = IntStream.range(0, 8)
                .mapToObj(k -> Tandem.solve(Gallery.luksanVlcek(5 + k), PARDISO))
                .toList();
        ExecutorService threads = Executors.newFixedThreadPool(alone.size());
        try {
            alone.stream()
                    .map(expected -> CompletableFuture.runAsync(() -> repeat(expected), threads))
                    .toList()
                    .forEach(CompletableFuture::join);
        } finally {
            threads.shutdownNow();
        }
    }

    private static void repeat(Solution expected) {
        assertThat(expected.status()).isEqualTo(Status.OPTIMAL);
        assertThat(expected.statistics().linearSolver()).isEqualTo("pardiso");
        for (int round = 0; round < 200; round++) {
            assertThat(Tandem.solve(expected.problem(), PARDISO).values()).isEqualTo(expected.values());
        }
    }

    @Test
    void reSolvesNeedNoNewAnalysis() {
        try (Solver solver = Solver.of(pendulum, PARDISO)) {
            solver.solve();
            for (double angle = 2.05; angle < 2.3; angle += 0.05) {
                Solution solution =
                        solver.setBounds(pendulum.variable(0), angle, angle).resolve();

                assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
                assertThat(solution.statistics().count(Work.ANALYSIS)).isZero();
            }
        }
    }

    @Test
    void sensitivitiesAgreeWithThoseInJava() {
        try (Solver onPardiso = Solver.of(pendulum, PARDISO);
                Solver inJava = Solver.of(pendulum)) {
            onPardiso.solve();
            inJava.solve();

            assertThat(onPardiso.sensitivity(pendulum.variable(0)).values())
                    .containsExactly(inJava.sensitivity(pendulum.variable(0)).values(), within(1e-6));
        }
    }

    @Test
    void aMemoryCapEndsInAStatusAndCanBeLifted() {
        try (Solver solver = Solver.of(pendulum, PARDISO.with(Option.MAX_NATIVE_MEMORY, 1e-3))) {
            Solution capped = solver.solve();

            assertThat(capped.status()).isEqualTo(Status.OUT_OF_MEMORY);
            assertThat(capped.message()).contains("max_native_memory");
            assertThat(solver.setOptions(PARDISO).resolve().status()).isEqualTo(Status.OPTIMAL);
        }
    }
}
