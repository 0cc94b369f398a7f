package org.tandemopt.cli.result;

import java.util.List;
import org.tandemopt.Statistics;
import org.tandemopt.Statistics.Work;

/**
 * One part of a run's wall time.
 *
 * @param name what the time was spent on
 * @param seconds how long it took
 * @param counts how often each piece of it was done, in words
 */
public record TimeShare(String name, double seconds, String counts) {
    /** Splits a run into reading, derivatives, factorisation, solves and the rest, which add up to the total. */
    public static List<TimeShare> split(Statistics statistics, double readingSeconds, double totalSeconds) {
        double derivatives = seconds(statistics, Work.FUNCTIONS, Work.FIRST_DERIVATIVES, Work.HESSIAN);
        double factorization = seconds(statistics, Work.ANALYSIS, Work.FACTORIZATION);
        double solves = seconds(statistics, Work.BACK_SOLVE);
        double rest = Math.max(0, totalSeconds - readingSeconds - derivatives - factorization - solves);
        return List.of(
                new TimeShare("reading", readingSeconds, ""),
                new TimeShare(
                        "derivatives",
                        derivatives,
                        "values " + statistics.count(Work.FUNCTIONS) + ", gradients "
                                + statistics.count(Work.FIRST_DERIVATIVES) + ", Hessians "
                                + statistics.count(Work.HESSIAN)),
                new TimeShare(
                        "factorisation",
                        factorization,
                        "analyses " + statistics.count(Work.ANALYSIS) + ", factorisations "
                                + statistics.count(Work.FACTORIZATION)),
                new TimeShare("solves", solves, "back-solves " + statistics.count(Work.BACK_SOLVE)),
                new TimeShare("the rest", rest, ""));
    }

    private static double seconds(Statistics statistics, Work... kinds) {
        long nanos = 0;
        for (Work kind : kinds) {
            nanos += statistics.time(kind).toNanos();
        }
        return nanos / 1e9;
    }
}
