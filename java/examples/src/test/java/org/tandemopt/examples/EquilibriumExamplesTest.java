package org.tandemopt.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EquilibriumExamplesTest {
    @Test
    void theFirmsReachThePublishedOutputs() {
        Printed printed = Printed.by(Cournot::main);
        assertThat(printed.text()).startsWith("OPTIMAL");
        assertThat(five(printed, "firm %d makes"))
                .containsExactly(new double[] {36.933, 41.818, 43.707, 42.659, 39.179}, within(1e-3));
    }

    @Test
    void theSlowRoadStaysEmpty() {
        Printed printed = Printed.by(Traffic::main);
        assertThat(printed.text()).startsWith("OPTIMAL, time out 2550.0, time back 2640.0");
        assertThat(five(printed, "road %d carries")).containsExactly(120, 90, 0, 70, 50);
    }

    @Test
    void theLeaderAnticipatesItsRival() {
        assertThat(Printed.by(Stackelberg::main).text().lines())
                .containsExactly("OPTIMAL, profit 3266.667", "leader 93.333, rival 26.667");
    }

    private static double[] five(Printed printed, String label) {
        return IntStream.rangeClosed(1, 5)
                .mapToDouble(k -> printed.number(label.formatted(k)))
                .toArray();
    }
}
