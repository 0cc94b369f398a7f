package org.tandemopt.solver;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tandemopt.Problem;
import org.tandemopt.Solution;
import org.tandemopt.Sparsity;
import org.tandemopt.Status;
import org.tandemopt.solver.Finding.Kind;

/** One faulty row among 10,000, at a random place and with no name to give it away. */
class PlantedFaultTest {
    private static final int ROWS = 10_000;
    private static final int VARIABLES = 14_000;
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private final List<Row> rows = new ArrayList<>();
    private Random random;

    @SuppressWarnings("ArrayRecordComponent")
    private record Row(int[] columns, double[] coefficients, double lower, double upper) {
        Row times(double factor) {
            return new Row(
                    columns,
                    Arrays.stream(coefficients).map(a -> a * factor).toArray(),
                    Math.min(lower * factor, upper * factor),
                    Math.max(lower * factor, upper * factor));
        }

        Row plus(Row other) {
            return new Row(
                    IntStream.concat(Arrays.stream(columns), Arrays.stream(other.columns))
                            .toArray(),
                    DoubleStream.concat(Arrays.stream(coefficients), Arrays.stream(other.coefficients))
                            .toArray(),
                    lower + other.lower,
                    upper + other.upper);
        }

        Row within(double newLower, double newUpper) {
            return new Row(columns, coefficients, newLower, newUpper);
        }
    }

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("seeds", 12));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aConflictingRowIsAmongTheFirstThree(int seed) {
        random = new Random(seed);
        int planted = plant(seed % 4 == 3 ? chainAndUnreachableEnd() : networkAndContradiction(1 + seed % 4 * 2));

        Solution solution = Tandem.solve(problem());

        assertThat(solution.status()).isEqualTo(Status.LOCALLY_INFEASIBLE);
        Finding first = Diagnosis.of(solution).findings().get(0);
        assertThat(first.kind()).isEqualTo(Kind.CONFLICTING_ROWS);
        assertThat(Arrays.stream(first.rows()).limit(3)).contains(planted);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aDuplicatedRowIsNamedWithItsOriginal(int seed) {
        network(seed);
        Row original = rows.get(random.nextInt(ROWS));
        int planted = plant(original.times(seed % 2 == 0 ? 1 : -0.1 - 30 * random.nextDouble()));

        Problem problem = problem();
        Diagnosis diagnosis = seed % 4 == 0 ? Diagnosis.of(Tandem.solve(problem)) : Diagnosis.of(problem);

        int other = IntStream.range(0, rows.size())
                .filter(i -> rows.get(i).equals(original))
                .findFirst()
                .orElseThrow();
        assertThat(diagnosis.findings().get(0).rows()).containsExactlyInAnyOrder(planted, other);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aCombinedRowIsNamedWithItsParts(int seed) {
        network(seed);
        List<Row> parts = random.ints(0, ROWS)
                .distinct()
                .mapToObj(rows::get)
                .filter(row -> row.lower == row.upper)
                .limit(3)
                .toList();
        Row combined = parts.stream()
                .map(row -> row.times(0.5 + random.nextDouble()))
                .reduce(Row::plus)
                .orElseThrow();
        int planted = plant(combined);

        List<Finding> findings = Diagnosis.of(problem()).findings(Kind.DEPENDENT_ROWS);

        assertThat(findings).hasSize(1);
        assertThat(findings.get(0).rows())
                .containsExactlyInAnyOrder(
                        planted, rows.indexOf(parts.get(0)), rows.indexOf(parts.get(1)), rows.indexOf(parts.get(2)));
    }

    private void network(int seed) {
        random = new Random(seed);
        network();
    }

    /** Random rows on nearby variables, half of them equalities, that a random point satisfies. */
    private void network() {
        double[] feasible = random.doubles(VARIABLES, -1, 1).toArray();
        for (int i = 0; i < ROWS; i++) {
            int first = i * 13 / 10;
            int[] columns = IntStream.concat(
                            IntStream.of(first),
                            random.ints(first + 1, first + 12).distinct().limit(1 + random.nextInt(3)))
                    .toArray();
            double[] coefficients = random.doubles(columns.length, 0.5, 2)
                    .map(a -> random.nextBoolean() ? a : -a)
                    .toArray();
            double value = IntStream.range(0, columns.length)
                    .mapToDouble(k -> coefficients[k] * feasible[columns[k]])
                    .sum();
            rows.add(
                    random.nextBoolean()
                            ? new Row(columns, coefficients, value, value)
                            : new Row(columns, coefficients, -INFINITY, value + random.nextDouble()));
        }
    }

    private Row networkAndContradiction(int opponents) {
        network();
        Row sum = random.ints(0, ROWS)
                .distinct()
                .limit(opponents)
                .mapToObj(rows::get)
                .reduce(Row::plus)
                .orElseThrow();
        return sum.within(sum.upper + 0.1 + random.nextDouble(), INFINITY);
    }

    /** Every link takes part in the conflict, and pulls harder than the planted row. */
    private Row chainAndUnreachableEnd() {
        rows.add(new Row(new int[] {0}, new double[] {1}, 0, 0));
        for (int i = 1; i < ROWS; i++) {
            rows.add(new Row(new int[] {i - 1, i}, new double[] {-1, 1}, -INFINITY, 0.01));
        }
        int end = 5 + random.nextInt(500);
        return new Row(new int[] {end}, new double[] {1}, 0.01 * end + 1, INFINITY);
    }

    private int plant(Row row) {
        int index = random.nextInt(rows.size());
        rows.add(index, row);
        return index;
    }

    private Problem problem() {
        int[] entryRows = IntStream.range(0, rows.size())
                .flatMap(i -> Arrays.stream(rows.get(i).columns).map(j -> i))
                .toArray();
        int[] columns =
                rows.stream().flatMapToInt(row -> Arrays.stream(row.columns)).toArray();
        double[] entries = rows.stream()
                .flatMapToDouble(row -> Arrays.stream(row.coefficients))
                .toArray();
        int[] diagonal = IntStream.range(0, VARIABLES).toArray();
        return Problem.builder(VARIABLES)
                .minimize(x -> Arrays.stream(x).map(value -> value * value / 2).sum())
                .gradient((x, g) -> System.arraycopy(x, 0, g, 0, x.length))
                .constraints(
                        rows.stream().mapToDouble(Row::lower).toArray(),
                        rows.stream().mapToDouble(Row::upper).toArray(),
                        (x, c) -> {
                            for (int k = 0; k < entries.length; k++) {
                                c[entryRows[k]] += entries[k] * x[columns[k]];
                            }
                        })
                .jacobian(Sparsity.of(entryRows, columns), (x, values) -> Arrays.setAll(values, k -> entries[k]))
                .hessian(Sparsity.of(diagonal, diagonal), (x, w, y, h) -> Arrays.fill(h, w))
                .build();
    }
}
