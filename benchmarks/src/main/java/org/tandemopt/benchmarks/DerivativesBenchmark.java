package org.tandemopt.benchmarks;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** The time to evaluate a model at a new point, up to each order of derivative. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
@SuppressWarnings("NullAway.Init")
public class DerivativesBenchmark {
    @Param
    GalleryModel model;

    @Param({"10", "100000"})
    int variables;

    @Param("1")
    int threads;

    private Evaluation evaluation;

    @Setup
    public void open() {
        evaluation = new Evaluation(model.build(variables).toProblem(), threads);
    }

    @TearDown
    public void close() {
        evaluation.close();
    }

    @Benchmark
    public double values() {
        return evaluation.valuesAtNewPoint();
    }

    @Benchmark
    public double[] upToJacobian() {
        values();
        return evaluation.firstDerivatives();
    }

    @Benchmark
    public double[] upToHessian() {
        upToJacobian();
        return evaluation.hessian();
    }
}
