package org.tandemopt.internal.kkt;

import org.jspecify.annotations.Nullable;
import org.tandemopt.Option;
import org.tandemopt.Options;
import org.tandemopt.Statistics.Work;
import org.tandemopt.Status;
import org.tandemopt.internal.SolveAborted;
import org.tandemopt.internal.Stopwatch;
import org.tandemopt.linalg.Factorizer;
import org.tandemopt.linalg.FactorizerException;
import org.tandemopt.linalg.FactorizerProvider;
import org.tandemopt.linalg.Inertia;
import org.tandemopt.linalg.JavaFactorizer;
import org.tandemopt.linalg.SaddlePointMatrix;
import org.tandemopt.linalg.Tune;

/**
 * Chooses a factoriser, and knows what to try when its factors fail: first whatever more care it has to offer, and
 * after a native one the Java factoriser, whose pivoting is not confined to a fixed order.
 */
final class FactorizerLadder implements AutoCloseable {
    /** The multiplications in one factorisation from which PARDISO repays its loading and its slower analysis. */
    private static final double NATIVE_WORK = Tune.get("nativeWork", 1e10);

    /** The heap that one entry of a Java factor takes, with its share of fronts and of room to grow. */
    private static final double BYTES_PER_ENTRY = 24;

    /** After this many failures in a row, the native factoriser is given up. */
    private static final int MOST_FAILURES = 3;

    private static final double MEGABYTE = 1 << 20;

    private final SaddlePointMatrix matrix;
    private final Options options;
    private final Stopwatch stopwatch;
    private final JavaFactorizer java;
    private @Nullable Factorizer preferred;
    private Factorizer current;
    private int failures;
    private boolean warned;
    private long scalingNanos;

    FactorizerLadder(SaddlePointMatrix matrix, Options options, Stopwatch stopwatch) {
        this.matrix = matrix;
        this.options = options;
        this.stopwatch = stopwatch;
        java = new JavaFactorizer(matrix);
        current = java;
    }

    String name() {
        return preferred == null ? "none" : current.name();
    }

    /** Equilibrates new values and returns to the first rung. Returns false if some value is not finite. */
    boolean takeNewValues() {
        long start = System.nanoTime();
        if (!matrix.equilibrate()) {
            return false;
        }
        scalingNanos = System.nanoTime() - start;
        if (preferred == null) {
            preferred = choose();
        } else if (current == preferred) {
            failures = 0;
        }
        current = failures < MOST_FAILURES ? preferred : java;
        return true;
    }

    void factorize(int negativeLimit, Inertia inertia) {
        try {
            analyzeIfNeeded(current);
            checkNativeMemory();
            long start = System.nanoTime() - scalingNanos;
            scalingNanos = 0;
            current.factorize(negativeLimit, inertia);
            stopwatch.record(Work.FACTORIZATION, start);
        } catch (OutOfMemoryError e) {
            current.reset();
            throw outOfMemory(e);
        } catch (FactorizerException e) {
            giveUpNative(e);
            factorize(negativeLimit, inertia);
        }
    }

    void solve(double[] rhs, double[] solution) {
        try {
            current.solve(rhs, solution);
        } catch (OutOfMemoryError e) {
            throw outOfMemory(e);
        } catch (FactorizerException e) {
            giveUpNative(e);
            factorize(Integer.MAX_VALUE, new Inertia());
            current.solve(rhs, solution);
        }
    }

    /** Moves to the next rung for the same values. Returns false if there is none. */
    boolean climb() {
        if (current.improve()) {
            return true;
        }
        if (current == java || !javaFits()) {
            return false;
        }
        failures++;
        current = java;
        return true;
    }

    void reset() {
        failures = 0;
        java.reset();
        if (preferred != null) {
            preferred.reset();
            current = preferred;
        }
    }

    @Override
    public void close() {
        java.close();
        if (preferred != null) {
            preferred.close();
        }
    }

    @Override
    public String toString() {
        return current.toString();
    }

    private Factorizer choose() {
        Options.LinearSolver choice = options.get(Option.LINEAR_SOLVER);
        if (choice == Options.LinearSolver.JAVA
                || matrix.size() == 0
                || (choice == Options.LinearSolver.AUTO && javaFits() && java.multiplications() < NATIVE_WORK)) {
            return java;
        }
        FactorizerProvider provider = choice == Options.LinearSolver.DENSE ? null : NativeFactorizers.find("pardiso");
        if (provider == null && (choice == Options.LinearSolver.DENSE || (javaFits() && isNearlyDense()))) {
            provider = NativeFactorizers.find("dense");
        }
        if (provider == null) {
            return java;
        }
        java.discardAnalysis();
        return provider.create(matrix, options.get(Option.THREADS));
    }

    private boolean isNearlyDense() {
        return java.multiplications() >= Math.max(NATIVE_WORK, Math.pow(matrix.size(), 3) / 12);
    }

    /** Whether the Java factor would leave half of the heap free. It has been analysed if so. */
    private boolean javaFits() {
        try {
            analyzeIfNeeded(java);
            return java.factorEntries() * BYTES_PER_ENTRY < Runtime.getRuntime().maxMemory() / 2.0;
        } catch (OutOfMemoryError e) {
            return false;
        }
    }

    private void analyzeIfNeeded(Factorizer factorizer) {
        if (factorizer.needsAnalysis()) {
            long start = System.nanoTime();
            factorizer.analyze();
            stopwatch.record(Work.ANALYSIS, start);
        }
    }

    private void checkNativeMemory() {
        double needed = current.nativeBytes() / MEGABYTE;
        if (needed > 0 && needed > options.get(Option.MAX_NATIVE_MEMORY)) {
            throw new SolveAborted(
                    Status.OUT_OF_MEMORY,
                    "Factorising with " + current.name() + " needs " + Math.ceil(needed * 100) / 100
                            + " MB of native memory, but max_native_memory is "
                            + options.get(Option.MAX_NATIVE_MEMORY) + " MB");
        }
    }

    private void giveUpNative(FactorizerException cause) {
        if (current == java) {
            throw cause;
        }
        if (!warned) {
            warned = true;
            NativeFactorizers.warn(current.name(), String.valueOf(cause.getMessage()));
        }
        failures = MOST_FAILURES;
        current = java;
    }

    private SolveAborted outOfMemory(OutOfMemoryError cause) {
        String advice =
                current == java ? "; raise -Xmx, or keep the factors off the heap with linear_solver=pardiso" : "";
        return new SolveAborted(
                Status.OUT_OF_MEMORY,
                "The " + current.name() + " factoriser ran out of memory on a KKT matrix of " + matrix.size()
                        + " rows (" + cause.getMessage() + ")" + advice);
    }
}
