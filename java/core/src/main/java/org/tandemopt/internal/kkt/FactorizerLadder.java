package org.tandemopt.internal.kkt;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tandemopt.Option;
import org.tandemopt.Options;
import org.tandemopt.Statistics.Work;
import org.tandemopt.Status;
import org.tandemopt.internal.Deadline;
import org.tandemopt.internal.SolveAborted;
import org.tandemopt.internal.Stopwatch;
import org.tandemopt.linalg.Factorizer;
import org.tandemopt.linalg.FactorizerException;
import org.tandemopt.linalg.FactorizerProvider;
import org.tandemopt.linalg.Inertia;
import org.tandemopt.linalg.SaddlePointMatrix;
import org.tandemopt.linalg.multifrontal.MultifrontalFactorizer;
import org.tandemopt.linalg.multifrontal.NumericPhase;
import org.tandemopt.linalg.ordering.Dissector;
import org.tandemopt.linalg.symbolic.Workload;

/**
 * Chooses a factoriser, and knows what to try when it fails: first whatever more care it has to offer, and after
 * PARDISO or the dense one the multifrontal factoriser, whose pivoting is not confined to a fixed order.
 */
final class FactorizerLadder implements AutoCloseable, Supplier<@Nullable Dissector> {
    /** Finds the factorisers of other modules. */
    interface Providers {
        /** The loaded provider of a name, or null if it cannot be used here, which is logged if it was required. */
        @Nullable
        FactorizerProvider find(String name, boolean required);
    }

    private static final String JAVA = "java";
    private static final String KERNEL = "native";
    private static final String PARDISO = "pardiso";

    /** After this many failures in a row, the preferred factoriser is given up. */
    private static final int MOST_FAILURES = 3;

    private static final double MEGABYTE = 1 << 20;

    private final SaddlePointMatrix matrix;
    private final Options options;
    private final Stopwatch stopwatch;
    private final Providers providers;
    private final MultifrontalFactorizer multifrontal;
    private @Nullable Factorizer preferred;
    private Factorizer current;
    private int failures;
    private boolean warned;
    private boolean askedAfterDelays;
    private long scalingNanos;

    /** Each kind of memory is left once it has proved short, and is not returned to. */
    private boolean heapIsShort;

    private boolean nativeMemoryIsShort;

    FactorizerLadder(SaddlePointMatrix matrix, Options options, Stopwatch stopwatch, Providers providers) {
        this.providers = providers;
        this.matrix = matrix;
        this.options = options;
        this.stopwatch = stopwatch;
        multifrontal = new MultifrontalFactorizer(matrix, options.get(Option.THREADS));
        current = multifrontal;
        if (options.get(Option.LINEAR_SOLVER) != Options.LinearSolver.JAVA) {
            multifrontal.dissectWith(this);
        }
    }

    /** Loads MKL for its METIS. An analysis goes on without it, and without a warning. */
    @Override
    public @Nullable Dissector get() {
        return providers.find(PARDISO, false) instanceof Dissector dissector ? dissector : null;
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
        current = failures < MOST_FAILURES ? preferred : multifrontal;
        return true;
    }

    void factorize(boolean mayStopEarly, Inertia inertia) {
        try {
            analyzeIfNeeded(current);
            leaveJavaAfterDelays();
            keepWithinNativeMemory();
            long start = System.nanoTime() - scalingNanos;
            scalingNanos = 0;
            current.factorize(mayStopEarly, inertia);
            stopwatch.record(Work.FACTORIZATION, start);
        } catch (OutOfMemoryError e) {
            moveToOtherMemory(e);
            factorize(mayStopEarly, inertia);
        } catch (FactorizerException e) {
            giveUpPreferred(e);
            factorize(mayStopEarly, inertia);
        }
    }

    void solve(double[] rhs, double[] solution) {
        try {
            current.solve(rhs, solution);
        } catch (OutOfMemoryError e) {
            throw outOfMemory(current.name(), e);
        } catch (FactorizerException e) {
            giveUpPreferred(e);
            factorize(false, new Inertia());
            current.solve(rhs, solution);
        }
    }

    boolean solvesSeveralAtOnce() {
        return current == multifrontal && multifrontal.provider() != null;
    }

    /** As {@link NumericPhase#solveAll}, if {@link #solvesSeveralAtOnce}. */
    void solveAll(double[][] vectors, int count) {
        try {
            multifrontal.solveAll(vectors, count);
        } catch (OutOfMemoryError e) {
            throw outOfMemory(current.name(), e);
        }
    }

    /** Moves to the next rung for the same values. Returns false if there is none. */
    boolean climb() {
        if (current.improve()) {
            return true;
        }
        if (current == multifrontal || !prepareMultifrontal()) {
            return false;
        }
        failures++;
        current = multifrontal;
        return true;
    }

    void reset() {
        failures = 0;
        if (askedAfterDelays) {
            // The next solve must take the steps that a fresh solver would.
            askedAfterDelays = false;
            multifrontal.use(null);
        }
        multifrontal.reset();
        if (preferred != null) {
            current = preferred;
            if (preferred != multifrontal) {
                preferred.reset();
            }
        }
    }

    @Override
    public void close() {
        multifrontal.close();
        if (preferred != null) {
            preferred.close();
        }
    }

    @Override
    public String toString() {
        return current.toString();
    }

    private Factorizer choose() {
        if (matrix.size() == 0) {
            return multifrontal;
        }
        return switch (options.get(Option.LINEAR_SOLVER)) {
            case JAVA -> multifrontal;
            case AUTO -> prepareMultifrontal() ? multifrontal : createOrMultifrontal(PARDISO);
            case NATIVE -> {
                useKernel(true);
                yield multifrontal;
            }
            case PARDISO, DENSE -> createOrMultifrontal(Option.LINEAR_SOLVER.textIn(options));
        };
    }

    /** Analyses, and leaves the arithmetic to Java or the kernel. Returns false if neither would have the memory. */
    private boolean prepareMultifrontal() {
        try {
            analyzeIfNeeded(multifrontal);
        } catch (OutOfMemoryError e) {
            return false;
        }
        if (!multifrontal.name().equals(JAVA)) {
            return true;
        }
        Workload workload = multifrontal.workload();
        boolean fits = !heapIsShort && CostModel.fitsInHeap(workload);
        boolean wantsKernel = !nativeMemoryIsShort && (!fits || CostModel.kernelPays(workload.cost()));
        return (wantsKernel && useKernel(!fits || CostModel.javaIsSlow(workload))) || fits;
    }

    private void leaveJavaAfterDelays() {
        if (isAutomatic()
                && current.name().equals(JAVA)
                && !nativeMemoryIsShort
                && !askedAfterDelays
                && CostModel.kernelPays(multifrontal.workBeforeAnalysis())) {
            askedAfterDelays = true;
            useKernel(false);
            analyzeIfNeeded(current);
        }
    }

    private boolean useKernel(boolean required) {
        if (providers.find(KERNEL, required) instanceof NumericPhase.Provider kernel) {
            multifrontal.use(kernel);
            return true;
        }
        return false;
    }

    private Factorizer createOrMultifrontal(String name) {
        FactorizerProvider provider = providers.find(name, true);
        if (provider == null) {
            return multifrontal;
        }
        multifrontal.discardAnalysis();
        try {
            return provider.create(matrix, options.get(Option.THREADS));
        } catch (OutOfMemoryError e) {
            throw outOfMemory(name, e);
        }
    }

    /** Others may have filled the memory that the factors were counted on to fit in. */
    private void moveToOtherMemory(OutOfMemoryError cause) {
        Factorizer failed = current;
        String name = failed.name();
        multifrontal.discardAnalysis();
        if (!isAutomatic() || !(name.equals(JAVA) ? leaveTheHeap() : leaveNativeMemory())) {
            throw outOfMemory(name, cause);
        }
    }

    private boolean leaveTheHeap() {
        if (heapIsShort || nativeMemoryIsShort) {
            return false;
        }
        heapIsShort = true;
        if (!prepareMultifrontal() && preferred == multifrontal) {
            current = createOrMultifrontal(PARDISO);
            preferred = current;
        }
        return !current.name().equals(JAVA);
    }

    private boolean leaveNativeMemory() {
        nativeMemoryIsShort = true;
        NumericPhase.Provider before = multifrontal.provider();
        multifrontal.use(null);
        if (!prepareMultifrontal()) {
            multifrontal.use(before);
            nativeMemoryIsShort = false;
            return false;
        }
        if (current != multifrontal) {
            current.close();
        }
        preferred = multifrontal;
        current = multifrontal;
        return true;
    }

    private boolean isAutomatic() {
        return options.get(Option.LINEAR_SOLVER) == Options.LinearSolver.AUTO;
    }

    private void analyzeIfNeeded(Factorizer factorizer) {
        if (factorizer.needsAnalysis()) {
            Deadline.checkpoint();
            long start = System.nanoTime();
            factorizer.analyze();
            stopwatch.record(Work.ANALYSIS, start);
        }
    }

    private void keepWithinNativeMemory() {
        double cap = options.get(Option.MAX_NATIVE_MEMORY);
        double needed = cap == Double.POSITIVE_INFINITY ? 0 : current.nativeBytes() / MEGABYTE;
        if (preferred != null && preferred != current && needed > 0 && !preferred.needsAnalysis()) {
            needed += preferred.nativeBytes() / MEGABYTE;
        }
        String name = current.name();
        boolean chosenByUser = !isAutomatic() && current == preferred;
        if (needed > cap && (chosenByUser || !leaveNativeMemory())) {
            throw new SolveAborted(
                    Status.OUT_OF_MEMORY,
                    "Factorising with " + name + " needs " + Math.ceil(needed * 100) / 100
                            + " MB of native memory, but max_native_memory is " + cap + " MB");
        }
    }

    private void giveUpPreferred(FactorizerException cause) {
        if (current == multifrontal) {
            throw cause;
        }
        if (!prepareMultifrontal()) {
            throw new SolveAborted(
                    Status.OUT_OF_MEMORY,
                    cause.getMessage() + ", and no other factoriser has the memory for a KKT matrix of " + matrix.size()
                            + " rows; raise -Xmx");
        }
        if (!warned) {
            warned = true;
            NativeFactorizers.warn(multifrontal.name(), current.name(), String.valueOf(cause.getMessage()));
        }
        failures = MOST_FAILURES;
        current = multifrontal;
    }

    private SolveAborted outOfMemory(String name, OutOfMemoryError cause) {
        String advice =
                name.equals(JAVA) ? "; raise -Xmx, or keep the factors off the heap with linear_solver=native" : "";
        return new SolveAborted(
                Status.OUT_OF_MEMORY,
                "The " + name + " factoriser ran out of memory on a KKT matrix of " + matrix.size() + " rows ("
                        + cause.getMessage() + ")" + advice);
    }
}
