package org.tandemopt.natives;

import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;
import org.tandemopt.linalg.Factorizer;
import org.tandemopt.linalg.FactorizerException;
import org.tandemopt.linalg.FactorizerProvider;
import org.tandemopt.linalg.SaddlePointMatrix;

/** Offers OpenBLAS's dense factorisation as {@code linear_solver=dense}. */
public final class DenseProvider implements FactorizerProvider {
    static final String NAME = "dense";

    private static boolean loaded;

    /** For {@link java.util.ServiceLoader}. */
    public DenseProvider() {}

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public void load() {
        loadOnce();
    }

    private static synchronized void loadOnce() {
        if (loaded) {
            return;
        }
        try {
            // OpenBLAS has one count for the whole process, and only a count of one keeps solvers independent.
            Loader.load(openblas.class);
            openblas.blas_set_num_threads(1);
            loaded = true;
        } catch (LinkageError e) {
            throw new FactorizerException(
                    "OpenBLAS cannot be loaded; it needs org.bytedeco:openblas with this platform's classifier, which"
                            + " on the module path must be named in --add-modules (" + e + ")",
                    e);
        }
    }

    @Override
    public Factorizer create(SaddlePointMatrix matrix, int threads) {
        load();
        return new DenseFactorizer(matrix);
    }
}
