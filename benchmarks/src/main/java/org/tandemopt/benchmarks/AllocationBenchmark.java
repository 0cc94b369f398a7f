package org.tandemopt.benchmarks;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.tandemopt.Iteration;
import org.tandemopt.Method;
import org.tandemopt.Options;
import org.tandemopt.solver.Solver;

/**
 * The heap that a cold re-solve allocates, in all and in each iteration after the first. The latter includes the
 * {@link Iteration} record that the measuring listener is given, about 120 bytes, which a solve without one spares.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.SingleShotTime)
@Warmup(iterations = 3)
@Measurement(iterations = 1)
@Fork(1)
@SuppressWarnings("NullAway.Init")
public class AllocationBenchmark {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    @Param
    GalleryModel model;

    @Param("10000")
    int variables;

    @Param("AUTO")
    Method method;

    private Solver solver;
    private long afterFirstIteration;
    private long afterLastIteration;

    /** The figures that JMH prints. */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.EVENTS)
    public static class Bytes {
        public long bytesPerIteration;
        public long bytesPerSolve;
    }

    @Setup
    public void open() {
        solver = Solver.of(model.build(variables), Options.defaults().withMethod(method))
                .onIteration(this::measure);
    }

    @TearDown
    public void close() {
        solver.close();
    }

    @Benchmark
    public void solve(Bytes bytes) {
        long before = THREADS.getCurrentThreadAllocatedBytes();
        int iterations = SolveBenchmark.optimal(solver.solve()).iterations();
        bytes.bytesPerSolve = THREADS.getCurrentThreadAllocatedBytes() - before;
        bytes.bytesPerIteration = (afterLastIteration - afterFirstIteration) / Math.max(1, iterations - 1);
    }

    private void measure(Iteration iteration) {
        afterLastIteration = THREADS.getCurrentThreadAllocatedBytes();
        if (iteration.number() == 1) {
            afterFirstIteration = afterLastIteration;
        }
    }
}
