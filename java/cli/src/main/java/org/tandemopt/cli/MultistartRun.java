package org.tandemopt.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.CancellationException;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.Solution;
import org.tandemopt.Status;
import org.tandemopt.cli.io.Numbers;
import org.tandemopt.cli.io.Text;
import org.tandemopt.cli.options.CommandOption;
import org.tandemopt.cli.options.Settings;
import org.tandemopt.solver.LocalOptimum;
import org.tandemopt.solver.Multistart;
import org.tandemopt.solver.MultistartResult;
import org.tandemopt.solver.Tandem;

/**
 * The outcome of the option {@code multistart}.
 *
 * @param best the solution that the command reports
 * @param notes sentences on the other starts
 */
record MultistartRun(Solution best, List<String> notes) {
    private static final int MOST_OPTIMA_LISTED = 10;

    static MultistartRun of(Problem problem, Options options, Settings settings) {
        int starts = settings.count(CommandOption.MULTISTART);
        int workers = settings.count(CommandOption.MULTISTART_WORKERS);
        // Cores go further on separate starts than inside one solve.
        Options ofEachStart = workers == 1 ? options : options.withThreads(1);
        Multistart search = Multistart.of(problem, ofEachStart)
                .withStarts(starts)
                .withSeed(settings.count(CommandOption.MULTISTART_SEED));
        try {
            MultistartResult result = (workers == 0 ? search : search.withWorkers(workers)).solve();
            return new MultistartRun(result.best(), describe(result, starts));
        } catch (CancellationException e) {
            // The thread is still interrupted, so this returns the start as a cancelled solve.
            return new MultistartRun(Tandem.solve(problem, options), List.of("No start had finished."));
        }
    }

    private static List<String> describe(MultistartResult result, int wanted) {
        List<LocalOptimum> optima = result.optima();
        StringJoiner statuses = new StringJoiner(", ", " (", ")");
        for (Status status : Status.values()) {
            if (result.count(status) > 0) {
                statuses.add(result.count(status) + " " + Text.word(status));
            }
        }
        List<String> notes = new ArrayList<>();
        notes.add("Multistart solved " + result.starts() + " of " + Numbers.count(wanted, "start") + statuses
                + " and found " + optima.size() + (optima.size() == 1 ? " optimum." : " distinct optima."));
        for (int k = 0; k < Math.min(optima.size(), MOST_OPTIMA_LISTED); k++) {
            notes.add("Optimum " + (k + 1) + " has objective "
                    + Numbers.scientific(optima.get(k).solution().objective(), 8) + ", from "
                    + Numbers.count(optima.get(k).hits(), "start") + ".");
        }
        if (!optima.isEmpty() && result.count(Status.UNBOUNDED) > 0) {
            notes.add("Some starts were unbounded, so even the best optimum is only local.");
        }
        result.firstError().ifPresent(error -> notes.add("A start failed with " + error + "."));
        return notes;
    }
}
