package org.tandemopt.natives;

import java.lang.ref.Cleaner;
import java.nio.DoubleBuffer;
import org.tandemopt.linalg.Factorizer;
import org.tandemopt.linalg.FactorizerException;
import org.tandemopt.linalg.Inertia;
import org.tandemopt.linalg.SaddlePointMatrix;

/**
 * MKL's PARDISO, which reads the matrix's values where the caller wrote them. PARDISO crashes on a call out of order,
 * so the order is checked here, and methods are synchronised so that closing waits for a call to end.
 */
final class PardisoFactorizer implements Factorizer {
    // Positions in PARDISO's array iparm, counted from zero.
    private static final int USE_THESE = 0;
    private static final int ORDERING = 1;
    private static final int PERTURBATION_EXPONENT = 9;
    private static final int SCALING = 10;
    private static final int MATCHING = 12;
    private static final int PERTURBED_PIVOTS = 13;
    private static final int ANALYSIS_KILOBYTES = 14;
    private static final int PERMANENT_KILOBYTES = 15;
    private static final int FACTOR_KILOBYTES = 16;
    private static final int PIVOTING = 20;
    private static final int POSITIVE_PIVOTS = 21;
    private static final int NEGATIVE_PIVOTS = 22;
    private static final int REPRODUCIBLE_THREADS = 33;
    private static final int ZERO_BASED = 34;

    private static final int METIS = 2;
    private static final int BUNCH_KAUFMAN_WITHOUT_REFINEMENT = 3;

    private enum State {
        NEW,
        ANALYZED,
        FACTORIZED,
        CLOSED
    }

    private final SaddlePointMatrix matrix;
    private final PardisoCall call;
    private final Cleaner.Cleanable freeing;
    private State state = State.NEW;

    /** The analysis matches and scales by the values then present, and goes stale as they change. */
    private long analyzedValues;

    private boolean wantsFreshAnalysis;

    PardisoFactorizer(SaddlePointMatrix matrix, PardisoCall call) {
        this.matrix = matrix;
        this.call = call;
        freeing = SafetyNet.register(this, new Free(call));
        call.parameters
                .put(USE_THESE, 1)
                .put(ZERO_BASED, 1)
                .put(REPRODUCIBLE_THREADS, 4)
                .put(ORDERING, METIS)
                .put(SCALING, 1)
                .put(MATCHING, 1)
                .put(PERTURBATION_EXPONENT, 13)
                .put(PIVOTING, BUNCH_KAUFMAN_WITHOUT_REFINEMENT);
        matrix.entries().moveTo(call.values);
    }

    @Override
    public String name() {
        return PardisoProvider.NAME;
    }

    @Override
    public synchronized void analyze() {
        require(state != State.CLOSED, "");
        matrix.requireEquilibrated();
        run(PardisoCall.ANALYZE);
        state = State.ANALYZED;
        analyzedValues = fingerprint();
        wantsFreshAnalysis = false;
    }

    @Override
    public synchronized long nativeBytes() {
        requireAnalysis();
        long kept = (long) call.parameters.get(PERMANENT_KILOBYTES) + call.parameters.get(FACTOR_KILOBYTES);
        return call.bytes() + 1024 * Math.max(call.parameters.get(ANALYSIS_KILOBYTES), kept);
    }

    @Override
    public synchronized void factorize(int negativeLimit, Inertia inertia) {
        requireAnalysis();
        matrix.requireEquilibrated();
        run(PardisoCall.FACTORIZE);
        state = State.FACTORIZED;
        int positive = call.parameters.get(POSITIVE_PIVOTS);
        int negative = call.parameters.get(NEGATIVE_PIVOTS);
        inertia.clear();
        inertia.add(positive, negative, matrix.size() - positive - negative);
        // PARDISO never calls a matrix singular. It perturbs a pivot, or it counts too few negative ones.
        if (call.parameters.get(PERTURBED_PIVOTS) > 0 || negative < matrix.dualSize()) {
            inertia.doubt();
        }
    }

    @Override
    public synchronized void solve(double[] rhs, double[] solution) {
        require(state == State.FACTORIZED, "There are no factors to solve with");
        call.rhs.put(0, rhs, 0, matrix.size());
        run(PardisoCall.SOLVE);
        call.solution.get(0, solution, 0, matrix.size());
    }

    @Override
    public synchronized boolean improve() {
        wantsFreshAnalysis = true;
        if (needsAnalysis()) {
            return true;
        }
        boolean coarser = call.parameters.get(PERTURBED_PIVOTS) > 0 && call.parameters.get(PERTURBATION_EXPONENT) > 8;
        call.parameters.put(PERTURBATION_EXPONENT, 8);
        return coarser;
    }

    @Override
    public synchronized boolean needsAnalysis() {
        require(state != State.CLOSED, "");
        wantsFreshAnalysis = wantsFreshAnalysis && fingerprint() != analyzedValues;
        return state == State.NEW || wantsFreshAnalysis;
    }

    @Override
    public synchronized void reset() {
        require(state != State.CLOSED, "");
        call.parameters.put(PERTURBATION_EXPONENT, 13);
        wantsFreshAnalysis = true;
    }

    @Override
    public synchronized void close() {
        if (state != State.CLOSED) {
            state = State.CLOSED;
            matrix.entries().moveToHeap();
            freeing.clean();
            call.freeValues();
        }
    }

    private void run(int phase) {
        int error = call.run(phase);
        if (error == 0) {
            return;
        }
        call.release();
        state = State.NEW;
        String message = "PARDISO reported error " + error + " in phase " + phase;
        if (error == -2 || error == -9) {
            throw new OutOfMemoryError(message + ", which means that memory is short");
        }
        throw new FactorizerException(error == -8 ? message + ", as the factors need 64-bit indices" : message);
    }

    private long fingerprint() {
        DoubleBuffer values = call.values;
        long hash = 0;
        for (int slot = 0; slot < values.capacity(); slot++) {
            hash = (Long.rotateLeft(hash, 23) ^ Double.doubleToRawLongBits(values.get(slot))) * 0x9E3779B97F4A7C15L;
        }
        return hash;
    }

    private void requireAnalysis() {
        require(state == State.ANALYZED || state == State.FACTORIZED, "The matrix has not been analysed");
    }

    private void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalStateException(state == State.CLOSED ? "The factoriser is closed" : otherwise);
        }
    }

    @Override
    public String toString() {
        return name();
    }

    private record Free(PardisoCall call) implements Runnable {
        @Override
        public void run() {
            call.free();
        }
    }
}
