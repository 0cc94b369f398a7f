package org.tandemopt.internal.multistart;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tandemopt.Problem;

class StartsTest {
    private static final double INF = Double.POSITIVE_INFINITY;

    @ParameterizedTest
    @ValueSource(longs = {0, 1, -77})
    void everyCellOfAGridGetsExactlyOnePoint(long seed) {
        Halton sequence = new Halton(3, seed);

        IntStream cells = IntStream.range(0, 8 * 9 * 5)
                .mapToObj(sequence::point)
                .mapToInt(p -> 45 * (int) (p[0] * 8) + 5 * (int) (p[1] * 9) + (int) (p[2] * 5));

        assertThat(cells).doesNotHaveDuplicates();
    }

    @Test
    void highDimensionsDoNotHuddleNearZeroAsPlainHaltonPointsDo() {
        DoubleSummaryStatistics coordinates =
                Arrays.stream(new Halton(100_000, 0).point(1)).summaryStatistics();

        assertThat(coordinates.getAverage()).isBetween(0.49, 0.51);
        assertThat(coordinates.getMin()).isPositive();
        assertThat(coordinates.getMax()).isLessThan(1);
    }

    @Test
    void startsFillTheBoundsOrTheRadiusWhereThereIsNone() {
        Problem problem = Problem.builder(5)
                .bounds(new double[] {-100, 7, 50, -INF, -INF}, new double[] {300, 7, INF, 1, INF})
                .start(0, 0, 0, 0, -3)
                .build();
        Starts starts = new Starts(problem, Search.DEFAULTS.withRadius(2));
        double[][] boxes = {{-100, 300}, {7, 7}, {50, 150}, {-2, 1}, {-9, 3}};

        assertThat(starts.get(0)).containsExactly(problem.start());
        for (int j = 0; j < boxes.length; j++) {
            int variable = j;
            DoubleSummaryStatistics range = IntStream.rangeClosed(1, 500)
                    .mapToDouble(k -> starts.get(k)[variable])
                    .summaryStatistics();
            double slack = (boxes[j][1] - boxes[j][0]) / 100;
            assertThat(range.getMin()).isBetween(boxes[j][0], boxes[j][0] + slack);
            assertThat(range.getMax()).isBetween(boxes[j][1] - slack, boxes[j][1]);
        }
    }
}
