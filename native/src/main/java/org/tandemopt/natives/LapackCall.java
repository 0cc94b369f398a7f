package org.tandemopt.natives;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dsytrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsytrs_work;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;

import java.lang.ref.Cleaner;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.Pointer;

/** The arguments of LAPACK's dsytrf and dsytrs, in one block of native memory: the matrix, work space and pivots. */
final class LapackCall implements AutoCloseable {
    private static final byte LOWER = 'L';

    /** LAPACK's block size, which decides how much work space it wants. */
    private static final int BLOCK = 64;

    /** LAPACK indexes the matrix with 32 bits. */
    private static final int MOST_ROWS = 46_340;

    private final int size;
    private final DoublePointer matrix;
    private final DoublePointer work;
    private final IntPointer pivots;
    private final Cleaner.Cleanable freeing;

    LapackCall(int size) {
        this.size = size;
        // Unlike JavaCPP's constructors, malloc does not limit the process to a multiple of -Xmx.
        Pointer block = size > MOST_ROWS ? null : Pointer.malloc(bytes(size));
        if (block == null || block.isNull()) {
            throw new OutOfMemoryError("a dense matrix of this size takes " + (bytes(size) >> 20) + " MB");
        }
        freeing = SafetyNet.register(this, () -> Pointer.free(block));
        long entries = (long) size * size;
        matrix = new DoublePointer(block);
        work = new DoublePointer(block).position(entries);
        pivots = new IntPointer(block).position(2 * (entries + (long) BLOCK * size));
    }

    static long bytes(int size) {
        return Double.BYTES * (size + 1L) * (size + BLOCK + 1L);
    }

    /** Sets column {@code j} from its diagonal down. */
    void setLowerColumn(int j, double[] column) {
        matrix.position((long) j * size + j).put(column, j, size - j).position(0);
    }

    /** A zero pivot is left for the caller to find in the factors. */
    void factorize() {
        LAPACKE_dsytrf_work(LAPACK_COL_MAJOR, LOWER, size, matrix, size, pivots, work, BLOCK * size);
    }

    double entry(int row, int column) {
        return matrix.get((long) column * size + row);
    }

    /** Whether pivot {@code k}, which does not end a 2x2 block, starts one. */
    boolean startsBlock(int k) {
        return pivots.get(k) < 0 && k + 1 < size;
    }

    void solve(double[] vector) {
        work.put(vector, 0, size);
        LAPACKE_dsytrs_work(LAPACK_COL_MAJOR, LOWER, size, 1, matrix, size, pivots, work, size);
        work.get(vector, 0, size);
    }

    @Override
    public void close() {
        freeing.clean();
    }
}
