package org.tandemopt.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/**
 * Writes a file whole or not at all: the bytes go to a temporary file beside it, which {@link #commit} renames and
 * {@link #close} otherwise deletes.
 */
public final class WholeFile implements AutoCloseable {
    private final Path target;
    private final Path temporary;
    private final OutputStream stream;

    /** Starts a new version of a file, which need not exist. */
    public WholeFile(Path target) throws IOException {
        this.target = target;
        temporary = target.resolveSibling(
                ".tandem-" + Long.toHexString(System.nanoTime()) + "-" + System.identityHashCode(this) + ".tmp");
        stream = Files.newOutputStream(temporary, StandardOpenOption.CREATE_NEW);
    }

    /** The stream for the content; it is not buffered. */
    public OutputStream stream() {
        return stream;
    }

    /** Puts what was written in the target's place. */
    public void commit() throws IOException {
        stream.close();
        Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void close() throws IOException {
        try {
            stream.close();
        } finally {
            Files.deleteIfExists(temporary);
        }
    }
}
