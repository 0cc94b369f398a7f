package org.tandemopt.benchmarks;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.tandemopt.Options;
import org.tandemopt.Problem;
import org.tandemopt.Solution;
import org.tandemopt.Statistics.Work;
import org.tandemopt.ampl.NlFile;
import org.tandemopt.ampl.NlFormatException;
import org.tandemopt.solver.Tandem;

/**
 * Tandem's side of {@code benchmarks/compare --warm}. After whole passes over the files to warm the JVM, it prints a
 * line for each: the median of three solves, each with a new solver, from its creation to its closing.
 */
public final class WarmSolves {
    private static final int REPEATS = 3;
    private static final Duration LEAST_WARM_UP = Duration.ofSeconds(10);
    private static final Duration LONGEST_WARM_UP_SOLVE = Duration.ofSeconds(2);

    private record Timed(Solution solution, double seconds) {}

    private WarmSolves() {}

    /** Takes options as {@code key=value}, then {@code --}, then .nl or .nl.gz files. */
    public static void main(String[] arguments) {
        int divide = List.of(arguments).indexOf("--");
        Options options = Options.defaults();
        for (int k = 0; k < divide; k++) {
            String[] assignment = arguments[k].split("=", 2);
            options = options.with(assignment[0], assignment[1]);
        }
        List<Path> files =
                Arrays.stream(arguments).skip(divide + 1L).map(Path::of).toList();
        long warm = System.nanoTime() + LEAST_WARM_UP.toNanos();
        do {
            for (Path file : files) {
                measure(file, options.withTimeLimit(LONGEST_WARM_UP_SOLVE), 1);
            }
        } while (System.nanoTime() < warm);
        for (Path file : files) {
            System.out.println(measure(file, options, REPEATS));
        }
    }

    /** The status and the iterations, then seconds: in all, reading, derivatives, factorisation and solves. */
    private static String measure(Path file, Options options, int repeats) {
        long start = System.nanoTime();
        Problem problem;
        try {
            problem = NlFile.read(file).problem();
        } catch (NlFormatException refused) {
            return "REFUSED 0 0 0 0 0 0";
        }
        double reading = (System.nanoTime() - start) / 1e9;
        Timed median = median(problem, options, repeats);
        Solution solution = median.solution();
        return String.format(
                Locale.ROOT,
                "%s %d %.6f %.6f %.6f %.6f %.6f",
                solution.status(),
                solution.iterations(),
                median.seconds(),
                reading,
                seconds(solution, Work.FUNCTIONS, Work.FIRST_DERIVATIVES, Work.HESSIAN),
                seconds(solution, Work.ANALYSIS, Work.FACTORIZATION),
                seconds(solution, Work.BACK_SOLVE));
    }

    private static Timed median(Problem problem, Options options, int repeats) {
        List<Timed> runs = new ArrayList<>();
        do {
            long start = System.nanoTime();
            Solution solution = Tandem.solve(problem, options);
            runs.add(new Timed(solution, (System.nanoTime() - start) / 1e9));
        } while (runs.size() < repeats && runs.get(0).solution().isOptimal());
        runs.sort(Comparator.comparingDouble(Timed::seconds));
        return runs.get(runs.size() / 2);
    }

    private static double seconds(Solution solution, Work... kinds) {
        return Arrays.stream(kinds)
                        .mapToLong(kind -> solution.statistics().time(kind).toNanos())
                        .sum()
                / 1e9;
    }
}
