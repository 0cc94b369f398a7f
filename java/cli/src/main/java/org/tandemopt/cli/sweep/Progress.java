package org.tandemopt.cli.sweep;

import java.io.PrintStream;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.tandemopt.cli.io.Numbers;
import org.tandemopt.cli.io.Text;
import org.tandemopt.cli.sweep.ScenarioFile.Origin;
import org.tandemopt.internal.table.ResultCells;
import org.tandemopt.solver.ScenarioResult;

/** Counts a sweep's rows by status, and tells how far it is in whole lines, which suit a terminal and a log alike. */
final class Progress {
    private static final int MOST_FAILURES_TOLD = 10;
    private static final double LONGEST_SILENCE_SECONDS = 30;

    private final long total;
    private final PrintStream stream;
    private final Map<String, Long> countsByStatus = new TreeMap<>();
    private long done;
    private long failures;
    private long beganNanos;
    private long doneAtLastReport;
    private double lastReportSeconds;

    Progress(long total, PrintStream stream) {
        this.total = total;
        this.stream = stream;
    }

    long done() {
        return done;
    }

    void count(String status) {
        countsByStatus.merge(status, 1L, Long::sum);
        done++;
    }

    void begin() {
        beganNanos = System.nanoTime();
        doneAtLastReport = done;
        stream.println(
                done == 0
                        ? "Solving " + Numbers.count(total, "scenario") + "."
                        : "Resuming after " + done + " of " + Numbers.count(total, "scenario") + ".");
    }

    void add(ScenarioResult<Origin> result) {
        count(ResultCells.status(result));
        if (!result.isOptimal() && ++failures <= MOST_FAILURES_TOLD) {
            stream.println("Line " + result.key().line() + ": " + Text.oneLine(result.message()));
        }
        double seconds = (System.nanoTime() - beganNanos) / 1e9;
        double silence = seconds - lastReportSeconds;
        if (silence >= Math.min(LONGEST_SILENCE_SECONDS, 1 + seconds / 10) && done < total) {
            // The latest rate, since the first solves of a JVM are many times slower.
            long left = Math.round(silence / (double) (done - doneAtLastReport) * (double) (total - done));
            stream.println(this + "; about " + left + " s left.");
            lastReportSeconds = seconds;
            doneAtLastReport = done;
        }
    }

    @Override
    public String toString() {
        return done + " of " + Numbers.count(total, "scenario") + " done"
                + countsByStatus.entrySet().stream()
                        .map(count -> ", " + count.getValue() + " " + count.getKey())
                        .collect(Collectors.joining());
    }
}
