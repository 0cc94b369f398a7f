package org.tandemopt.ampl;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.tandemopt.ampl.Samples.EVERY_SEGMENT;

import java.io.ByteArrayInputStream;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.tandemopt.Derivatives;
import org.tandemopt.Problem;
import org.tandemopt.WarmStart;
import org.tandemopt.ampl.Samples.Encoding;

class SegmentsTest {
    @ParameterizedTest
    @EnumSource(Encoding.class)
    void functionsAddTheirExpressionsLinearTermsAndDefinedVariables(Encoding encoding) {
        NlFile file = Samples.read(encoding.of(EVERY_SEGMENT));
        double[] x = {1, 2, 3, 4, 5};
        double d = 2 + Math.sin(2);
        double[] expected = {11, d - 4, 5, 2, 3, 4, d * d + 14.5};
        Derivatives.assertClose("values", Derivatives.of(file, x).values(), expected, 1e-15);
        Derivatives.assertMatchDifferences(file, x);
        assertThat(file.problem().maximizes()).isTrue();
        assertThat(file.notes()).containsExactly("The model has 2 objectives; only the first is used.");
    }

    @ParameterizedTest
    @EnumSource(Encoding.class)
    void boundsHaveAllTheirTypes(Encoding encoding) {
        Problem problem = Samples.read(encoding.of(EVERY_SEGMENT)).problem();
        double low = NEGATIVE_INFINITY;
        double high = POSITIVE_INFINITY;
        assertThat(table(5, problem::lowerBound)).containsExactly(0, low, 0, low, 2);
        assertThat(table(5, problem::upperBound)).containsExactly(1, high, high, high, 2);
        assertThat(table(6, problem::rowLowerBound)).containsExactly(-1, low, -4, low, 0.75, low);
        assertThat(table(6, problem::rowUpperBound)).containsExactly(2.5, 3, high, high, 0.75, high);
        assertThat(table(6, problem::complementOf)).containsExactly(-1, -1, -1, -1, -1, 2);
    }

    @ParameterizedTest
    @EnumSource(Encoding.class)
    void startsAndSuffixesArrive(Encoding encoding) {
        NlFile file = Samples.read(encoding.of(EVERY_SEGMENT));
        WarmStart start = file.warmStart().orElseThrow();
        assertThat(file.problem().start())
                .containsExactly(0.5, -1.25, 0, 1e-3, 0)
                .containsExactly(start.values());
        assertThat(start.duals()).containsExactly(1.5, 0, -2, 0, 0, 0);
        assertThat(start.boundDuals()).containsExactly(-0.5, 0.125, 0, 0, 0);
        assertThat(table(5, file.problem()::variableScale)).containsExactly(10, 1, 1, 1, 1);
        assertThat(table(6, file.problem()::rowScale)).containsExactly(1, 0.25, 1, 1, 1, 1);
        assertThat(file.problem().objectiveScale()).isEqualTo(2);
    }

    @Test
    void withoutMultipliersThereIsNoWarmStart() {
        assertThat(Samples.read(Samples.minimizing("v0")).warmStart()).isEmpty();
    }

    @Test
    void segmentsComeInAnyOrder() {
        int body = EVERY_SEGMENT.indexOf("S4 2");
        int numbers = EVERY_SEGMENT.indexOf("d2\n");
        String moved = EVERY_SEGMENT.substring(0, body)
                + EVERY_SEGMENT.substring(numbers)
                + EVERY_SEGMENT.substring(body, numbers);
        SameProblem.assertSame(
                Samples.read(moved).problem(), Samples.read(EVERY_SEGMENT).problem());
    }

    @Test
    void aModelWithoutAnObjectiveMinimisesZero() {
        Problem problem = Samples.read(
                        Samples.lines(
                                "g3 1 1 0, 1 1 0 0 1, 0 0, 0 0, 0 0 0, 0 0, 0 0, 1 0, 0 0, 0 0 0, C0, n0, r, 4 1, b, 3, J0 1, 0 2"))
                .problem();
        assertThat(Derivatives.of(problem, 3).values()).containsExactly(6, 0);
    }

    @Test
    void integerVariablesAreRelaxedOnRequestWithANote() {
        byte[] content = Encoding.TEXT.of(Samples.minimizing("v0").replaceFirst("0 0 0 0 0", "0 1 0 0 0"));
        NlFile file = NlFile.read(new ByteArrayInputStream(content), "m.nl", NlFile.Integers.RELAX);
        assertThat(file.notes())
                .containsExactly("The model has integer variables (1 of 2); its continuous relaxation is solved.");
    }

    @ParameterizedTest
    @EnumSource(Encoding.class)
    void everyPrefixOfAFileIsRefused(Encoding encoding) {
        byte[] whole = encoding.of(EVERY_SEGMENT);
        for (int length = 0; length < whole.length; length++) {
            RefusalsTest.assertRefused(Arrays.copyOf(whole, length), "m.nl, ");
        }
    }

    private static double[] table(int count, IntToDoubleFunction function) {
        return IntStream.range(0, count).mapToDouble(function).toArray();
    }
}
