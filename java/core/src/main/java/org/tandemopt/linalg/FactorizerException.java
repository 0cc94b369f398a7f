package org.tandemopt.linalg;

import org.jspecify.annotations.Nullable;

/** A factoriser cannot be loaded, or its library has reported a failure. Another factoriser may still succeed. */
public final class FactorizerException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public FactorizerException(String message) {
        super(message);
    }

    public FactorizerException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
