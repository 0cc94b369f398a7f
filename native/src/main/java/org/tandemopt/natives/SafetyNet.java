package org.tandemopt.natives;

import java.lang.ref.Cleaner;

/** Frees the native memory of solvers that were dropped without being closed. */
final class SafetyNet {
    private static final Cleaner CLEANER = Cleaner.create();

    private SafetyNet() {}

    /** Runs {@code freeing}, which must not refer to its owner, once: when told to or when the owner is gone. */
    static Cleaner.Cleanable register(Object owner, Runnable freeing) {
        return CLEANER.register(owner, freeing);
    }
}
