package org.tandemopt.cli.bench;

import java.util.Map;

/**
 * One solver's result on one problem: a row of the results file.
 *
 * @param solver the method, or the name of another solver
 * @param problem the model's file name, without its ending
 * @param verdict how the solve ended, such as {@code optimal}
 * @param figures what is known of the solve
 * @param message why it was not optimal, or nothing
 */
record Run(String solver, String problem, String verdict, Map<Figure, Double> figures, String message) {
    /** The numeric columns, in order. */
    enum Figure {
        N,
        M,
        OBJECTIVE,
        VIOLATION,
        ITERATIONS,
        EVALUATIONS,
        FACTORIZATIONS,
        SECONDS
    }

    /** NaN if the figure is not known. */
    double get(Figure figure) {
        return figures.getOrDefault(figure, Double.NaN);
    }
}
