package org.tandemopt.cli.io;

import java.util.concurrent.TimeUnit;

/**
 * While it is open, Ctrl-C or SIGTERM interrupts the thread that opened it, which a solver takes as a cancellation.
 * Either signal starts the JVM's shutdown; this holds the shutdown back while that thread writes what it has.
 */
public final class Interruption implements AutoCloseable {
    private static final long MOST_MINUTES = 2;
    private static volatile boolean shuttingDown;

    private final Thread worker = Thread.currentThread();

    // Not a lambda, whose bootstrap would slow every start.
    private final Thread hook = new Thread("tandem-interruption") {
        @Override
        public void run() {
            worker.interrupt();
            try {
                TimeUnit.MINUTES.timedJoin(worker, MOST_MINUTES);
            } catch (InterruptedException e) {
                interrupt();
            }
        }
    };

    public Interruption() {
        Runtime.getRuntime().addShutdownHook(hook);
    }

    /**
     * The last call of {@code main}. After a signal {@link System#exit} would wait for the hook that waits for it, and
     * from JDK 21 on it looks for a logging backend, so a success just returns.
     */
    public static void exit(int code) {
        if (shuttingDown) {
            Runtime.getRuntime().halt(code);
        }
        if (code != 0) {
            System.exit(code);
        }
    }

    @Override
    public void close() {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException e) {
            shuttingDown = true;
        }
    }
}
