package org.tandemopt.cli.io;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Map;

/**
 * What one run of the command knows of its process.
 *
 * @param out the standard output
 * @param err the standard error
 * @param environment the environment variables
 * @param directory where a default option file is looked for
 * @param startNanos {@link System#nanoTime()} when the command began; time limits count from it
 */
public record Terminal(
        PrintStream out, PrintStream err, Map<String, String> environment, Path directory, long startNanos) {

    /** The terminal of this process. It writes UTF-8, as name files are written, whatever the locale. */
    public static Terminal system() {
        long start = System.nanoTime();
        return new Terminal(utf8(FileDescriptor.out), utf8(FileDescriptor.err), System.getenv(), Path.of(""), start);
    }

    public double elapsedSeconds() {
        return (System.nanoTime() - startNanos) / 1e9;
    }

    /** Whether a person watches, so that a line may be redrawn. The launcher tells, as Java 17 cannot. */
    public boolean isInteractive() {
        return Boolean.getBoolean("tandem.interactive");
    }

    private static PrintStream utf8(FileDescriptor descriptor) {
        return new PrintStream(new FileOutputStream(descriptor), false, StandardCharsets.UTF_8);
    }
}
