package org.tandemopt.solver;

import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.tandemopt.Iteration;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.Solution;

/** Logs each solve at {@code DEBUG} and each iteration at {@code TRACE}, levels that no backend shows by default. */
final class SolveLog {
    /** Finding a logging backend takes longer than a small solve, so a short-lived process can do without. */
    private static final @Nullable Logger LOGGER =
            Boolean.getBoolean("org.tandemopt.noSolveLog") ? null : System.getLogger("org.tandemopt");

    private SolveLog() {}

    /** Logs the start, and returns the listener to solve with. */
    static Iteration.@Nullable Listener begin(
            Problem problem, Options options, boolean warm, Iteration.@Nullable Listener listener) {
        Logger logger = LOGGER;
        if (logger == null || !logger.isLoggable(Level.DEBUG)) {
            return listener;
        }
        logger.log(Level.DEBUG, ("Solving " + problem + (warm ? " warm " : " cold ") + options).strip());
        if (!logger.isLoggable(Level.TRACE)) {
            return listener;
        }
        return iteration -> {
            logger.log(Level.TRACE, line(problem, iteration));
            if (listener != null) {
                listener.onIteration(iteration);
            }
        };
    }

    static void end(Solution solution) {
        if (LOGGER != null && LOGGER.isLoggable(Level.DEBUG)) {
            LOGGER.log(Level.DEBUG, solution.problem().name() + ": " + solution + " (" + solution.statistics() + ")");
        }
    }

    private static String line(Problem problem, Iteration iteration) {
        return String.format(
                Locale.ROOT,
                "%s: iteration %d, objective %.9e, violation %.2e, dual %.2e, barrier %.1e, penalty %.1e, step %.2e",
                problem.name(),
                iteration.number(),
                iteration.objective(),
                iteration.primalInfeasibility(),
                iteration.dualInfeasibility(),
                iteration.barrier(),
                iteration.penalty(),
                iteration.primalStepLength());
    }
}
