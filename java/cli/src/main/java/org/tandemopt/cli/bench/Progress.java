package org.tandemopt.cli.bench;

import java.io.PrintStream;
import org.tandemopt.cli.io.Numbers;
import org.tandemopt.cli.io.Text;

/** A progress bar, with a line for each miss. It is redrawn in place on a terminal, and now and then in a log. */
final class Progress {
    private static final int WIDTH = 30;
    private static final int LINES_IN_A_LOG = 10;
    private static final String CLEAR_LINE = "\r\u001B[K";

    private final PrintStream stream;
    private final boolean inPlace;
    private final int total;
    private final long began = System.nanoTime();
    private int done;

    Progress(PrintStream stream, boolean inPlace, int total) {
        this.stream = stream;
        this.inPlace = inPlace;
        this.total = total;
    }

    synchronized void advance(Run run, boolean succeeded) {
        done++;
        String text = inPlace ? CLEAR_LINE : "";
        if (!succeeded) {
            text += Text.oneLine(run.problem() + " (" + run.solver() + "): " + run.verdict() + ". " + run.message())
                    + "\n";
        }
        if (inPlace) {
            text += bar() + (done == total ? "\n" : "");
        } else if (done * LINES_IN_A_LOG / total > (done - 1) * LINES_IN_A_LOG / total) {
            text += bar() + "\n";
        }
        stream.print(text);
    }

    private String bar() {
        return "[" + Text.padRight("#".repeat(WIDTH * done / total), WIDTH) + "] " + done + "/" + total + ", "
                + Numbers.fixed((System.nanoTime() - began) / 1e9, 0) + " s";
    }
}
