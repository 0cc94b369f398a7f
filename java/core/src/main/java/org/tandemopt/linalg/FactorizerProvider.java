package org.tandemopt.linalg;

/** A factoriser in another module, found by {@link java.util.ServiceLoader}. Creating a provider loads nothing. */
public interface FactorizerProvider {
    /** The value of the option {@code linear_solver} that selects it. */
    String name();

    /**
     * Loads the native libraries, once for the process.
     *
     * @throws FactorizerException with the reason, if they cannot be used here
     */
    void load();

    /** Creates a factoriser that uses at most {@code threads} threads, loading the libraries if need be. */
    Factorizer create(SaddlePointMatrix matrix, int threads);
}
