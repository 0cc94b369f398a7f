package org.tandemopt.internal;

/** Tells what a user's code throws for one case from what would meet every case. */
public final class Failures {
    private Failures() {}

    /** Lets a failure of the VM through. A stack overflow is none, since it is over once it is caught. */
    public static void rethrowIfFatal(Throwable thrown) {
        if (thrown instanceof VirtualMachineError fatal && !(thrown instanceof StackOverflowError)) {
            throw fatal;
        }
    }
}
