package org.tandemopt.fuzz;

import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.Base64;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs the fuzz targets on fixed mutations of their seeds. Jazzer's agent would slow every other test in this JVM. */
class FuzzTargetsTest {
    private static final int MUTANTS = 3000;

    @ParameterizedTest
    @EnumSource(Target.class)
    void mutantsOfTheSeedsPass(Target target) {
        Random random = new Random(4);
        List<byte[]> seeds = target.seeds();
        for (int k = 0; k < MUTANTS; k++) {
            byte[] input = seeds.get(k % seeds.size()).clone();
            for (int changes = random.nextInt(3); changes >= 0; changes--) {
                // A byte from elsewhere in the input is far more often accepted than a random one.
                int value = random.nextInt(4) == 0 ? random.nextInt() : input[random.nextInt(input.length)];
                input[random.nextInt(input.length)] = (byte) value;
            }
            assertThatCode(() -> target.run(input))
                    .as(() -> Base64.getEncoder().encodeToString(input))
                    .doesNotThrowAnyException();
        }
    }
}
