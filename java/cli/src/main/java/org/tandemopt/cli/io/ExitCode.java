package org.tandemopt.cli.io;

/** The command's exit codes. */
public final class ExitCode {
    /** The work was done: the solve is optimal, or a .sol file holds its outcome. */
    public static final int DONE = 0;

    /** An argument or a file was refused, with one line that names the cause. */
    public static final int REFUSED = 1;

    /** The solve ended without an optimum, and no .sol file was asked for. */
    public static final int NOT_OPTIMAL = 2;

    /** A defect in Tandem. */
    public static final int DEFECT = 3;

    private ExitCode() {}
}
