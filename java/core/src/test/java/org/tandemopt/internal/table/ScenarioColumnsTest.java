package org.tandemopt.internal.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tandemopt.Problem;

class ScenarioColumnsTest {
    private static final double INF = Double.POSITIVE_INFINITY;
    private static final List<String> VARIABLES = List.of("x[10]", "x[2]", "Ab", "aB", "a.lower", "id");
    private static final List<String> ROWS = List.of("equal", "most", "least", "range", "free", "paired");
    private static final Problem PROBLEM = Problem.builder(6)
            .bounds(0, -1, 1)
            .constraints(new double[] {1, -INF, 3, 4, -INF, 0}, new double[] {1, 2, INF, 5, INF, INF}, (x, c) -> {})
            .complementarity(5, 0)
            .parameters(8)
            .variableNames(VARIABLES::get)
            .rowNames(ROWS::get)
            .build();
    private static final NameIndex NAMES = new NameIndex(PROBLEM);

    @ParameterizedTest
    @CsvSource({
        "equal,0,9,9",
        "most,1,-Infinity,9",
        "least,2,9,Infinity",
        "range.upper,3,4,9",
        "FREE.Lower,4,9,Infinity"
    })
    void aRowsColumnSetsTheSideThatItHas(String heading, int row, double lower, double upper) {
        Problem changed = changed(List.of(heading), 9.0);

        assertThat(changed.rowLowerBound(row)).isEqualTo(lower);
        assertThat(changed.rowUpperBound(row)).isEqualTo(upper);
    }

    @Test
    void columnsOfOneVariableCombineAndNullKeepsTheModels() {
        Problem changed = changed(
                List.of("x[10].upper", "x[10].start", "x[10].lower", "a.lower", "p[0]"), 7.0, 6.0, null, 5.0, null);

        assertThat(List.of(changed.lowerBound(0), changed.start()[0], changed.upperBound(0)))
                .containsExactly(-1.0, 6.0, 7.0);
        assertThat(List.of(changed.lowerBound(4), changed.upperBound(4))).containsOnly(5.0);
        assertThat(changed.parameterValues()).containsExactly(8);
    }

    @ParameterizedTest
    @CsvSource({
        "range, no single right-hand side",
        "free, no single right-hand side",
        "paired, complementarity",
        "ab, fits 2 names",
        "most.start, does not have",
        "p[0].lower, does not have",
        "most most.upper, set the same thing",
        "Ab Ab, set the same thing",
        "leest.lower, nearest name is 'least'"
    })
    void unclearHeadingsAreRefused(String headings, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new ScenarioColumns(NAMES, List.of(headings.split(" ", -1)), ""))
                .withMessageContaining(cause);
    }

    @Test
    void theModelsNameWinsOverAUsualLabelButNotOverADeclaredOne() {
        assertThat(ScenarioColumns.isLabel("Scenario", NAMES, List.of())).isTrue();
        assertThat(ScenarioColumns.isLabel("id", NAMES, List.of())).isFalse();
        assertThat(ScenarioColumns.isLabel("id", NAMES, List.of("id"))).isTrue();
    }

    @Test
    void aBlockIsInTheOrderOfItsSubscriptsAndNotOfTheFile() {
        assertThat(Selection.of("x", NAMES).variables()).containsExactly(1, 0);
    }

    private static Problem changed(List<String> headings, Double... cells) {
        return new ScenarioColumns(NAMES, headings, "")
                .scenario(1, Arrays.asList(cells))
                .applyTo(PROBLEM);
    }
}
