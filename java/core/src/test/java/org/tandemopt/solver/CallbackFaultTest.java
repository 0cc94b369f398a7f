package org.tandemopt.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tandemopt.solver.CallbackProblems.HS71_OBJECTIVE;
import static org.tandemopt.solver.CallbackProblems.HS71_OPTIMUM;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tandemopt.Method;
import org.tandemopt.Options;
import org.tandemopt.Solution;
import org.tandemopt.Status;
import org.tandemopt.solver.WatchedEvaluator.Evaluation;

/** Spoils each callback at each of its calls in turn. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CallbackFaultTest {
    private static final double[] POISONS = {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};

    /** A long solve is spoiled at about this many calls, spread over it. */
    private static final int MOST_CALLS = 16;

    private final WatchedEvaluator evaluator = new WatchedEvaluator();

    private interface Trial {
        void run(Solver solver, Evaluation callback, int call, Solution clean);
    }

    @ParameterizedTest
    @EnumSource
    void anExceptionReachesTheCallerAndLeavesTheSolverAsNew(Method method) {
        RuntimeException fault = new UncheckedIOException(new IOException("the simulator is down"));
        forEachCall(method, (solver, callback, call, clean) -> {
            spoil(callback, k -> k == call, result -> {
                throw fault;
            });

            assertThatThrownBy(solver::solve).isSameAs(fault);
            assertThat(solver.solve().values()).isEqualTo(clean.values());
        });
    }

    @ParameterizedTest
    @EnumSource
    void oneValueThatIsNotFiniteNeverGivesAFalseAnswer(Method method) {
        forEachCall(method, (solver, callback, call, clean) -> {
            for (double poison : POISONS) {
                spoil(callback, k -> k == call, result -> result[call % result.length] = poison);
                Solution solution = solver.solve();

                assertHonest(solution, callback + " gave " + poison + " at call " + call);
                if (method == Method.AUTO) {
                    assertThat(solution.status())
                            .as("%s at call %d", callback, call)
                            .isEqualTo(Status.OPTIMAL);
                }
            }
        });
    }

    @ParameterizedTest
    @EnumSource
    void aCallbackThatStaysBrokenEndsInAStatus(Method method) {
        forEachCall(method, (solver, callback, call, clean) -> {
            double poison = POISONS[call % POISONS.length];
            spoil(callback, k -> k >= call, result -> result[0] = poison);
            Solution solution = solver.solve();

            assertHonest(solution, callback + " gave " + poison + " from call " + call);
            if (callback != Evaluation.HESSIAN && !solution.isOptimal()) {
                assertThat(solution.status()).isEqualTo(Status.EVALUATION_ERROR);
                assertThat(solution.message())
                        .contains(
                                callback == Evaluation.OBJECTIVE || callback == Evaluation.GRADIENT
                                        ? "the objective"
                                        : "row c[0]");
            }
        });
    }

    @Test
    void aSingleSolveClosesItsEvaluatorAfterAnError() {
        Error fault = new StackOverflowError();
        evaluator.atCall(9, () -> {
            throw fault;
        });

        assertThatThrownBy(() -> Tandem.solve(evaluator.problem())).isSameAs(fault);
        assertThat(evaluator.closings).hasValue(1);
    }

    @Test
    void aListenersExceptionReachesTheCaller() {
        try (Solver solver = Solver.of(evaluator.problem())) {
            solver.solve();
            solver.onIteration(iteration -> {
                throw new ArithmeticException("stop");
            });

            assertThatThrownBy(solver::solve).hasMessage("stop");
            assertThatThrownBy(() -> solver.sensitivity(solver.problem().row(0)))
                    .hasMessageContaining("no solution");
        }
    }

    private void forEachCall(Method method, Trial trial) {
        try (Solver solver = Solver.of(
                evaluator.problem(), Options.defaults().withMethod(method).withMaxIterations(100))) {
            for (Evaluation callback : Evaluation.values()) {
                AtomicInteger calls = new AtomicInteger();
                spoil(callback, k -> true, result -> calls.incrementAndGet());
                Solution clean = solver.solve();
                for (int call = calls.get() - 1; call >= 0; call -= 1 + call / MOST_CALLS) {
                    trial.run(solver, callback, call, clean);
                }
            }
        }
    }

    private void spoil(Evaluation target, IntPredicate when, Consumer<double[]> fault) {
        AtomicInteger calls = new AtomicInteger();
        evaluator.tamper = (callback, result) -> {
            if (callback == target && when.test(calls.getAndIncrement())) {
                fault.accept(result);
            }
        };
    }

    private static void assertHonest(Solution solution, String fault) {
        assertThat(solution.status()).as(fault).isNotIn(Status.UNBOUNDED, Status.LOCALLY_INFEASIBLE);
        for (double value : solution.values()) {
            assertThat(value).as(fault).isBetween(1.0, 5.0);
        }
        assertThat(solution.warmStart().duals()).as(fault).hasSize(2);
        if (solution.isOptimal()) {
            assertThat(HS71_OBJECTIVE.at(solution.values())).as(fault).isCloseTo(HS71_OPTIMUM, within(1e-4));
            assertThat(solution.objective()).as(fault).isCloseTo(HS71_OPTIMUM, within(1e-4));
        }
    }
}
