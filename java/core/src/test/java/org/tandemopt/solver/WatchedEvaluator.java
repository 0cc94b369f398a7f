package org.tandemopt.solver;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.tandemopt.Evaluator;
import org.tandemopt.Problem;

/** HS71's evaluator, which checks how it is called and lets a test tamper with each result. */
final class WatchedEvaluator implements Evaluator {
    enum Evaluation {
        OBJECTIVE,
        CONSTRAINTS,
        GRADIENT,
        JACOBIAN,
        HESSIAN
    }

    final AtomicInteger closings = new AtomicInteger();
    BiConsumer<Evaluation, double[]> tamper = (callback, result) -> {};

    private final Problem honest = CallbackProblems.hs71().build();
    private final Evaluator inner = honest.newEvaluator(1);

    Problem problem() {
        return honest.toBuilder().evaluator(threads -> this).build();
    }

    /** Acts during one call, counted from zero over all callbacks. */
    void atCall(int number, Runnable action) {
        AtomicInteger calls = new AtomicInteger();
        tamper = (callback, result) -> {
            if (calls.getAndIncrement() == number) {
                action.run();
            }
        };
    }

    @Override
    public double objective(double[] x) {
        double[] value = {inner.objective(x)};
        called(Evaluation.OBJECTIVE, x, value);
        return value[0];
    }

    @Override
    public void constraints(double[] x, double[] values) {
        inner.constraints(x, values);
        called(Evaluation.CONSTRAINTS, x, values);
    }

    @Override
    public void gradient(double[] x, double[] values) {
        inner.gradient(x, values);
        called(Evaluation.GRADIENT, x, values);
    }

    @Override
    public void jacobian(double[] x, double[] values) {
        inner.jacobian(x, values);
        called(Evaluation.JACOBIAN, x, values);
    }

    @Override
    public void hessian(double[] x, double objectiveWeight, double[] rowWeights, double[] values) {
        inner.hessian(x, objectiveWeight, rowWeights, values);
        called(Evaluation.HESSIAN, x, values);
    }

    @Override
    public void close() {
        closings.incrementAndGet();
    }

    private void called(Evaluation callback, double[] x, double[] result) {
        for (double value : x) {
            if (!(value >= 1 && value <= 5)) {
                throw new AssertionError(callback + " was called outside the bounds, at " + value);
            }
        }
        tamper.accept(callback, result);
        assertThat(closings.get()).as("closings before a call").isZero();
    }
}
