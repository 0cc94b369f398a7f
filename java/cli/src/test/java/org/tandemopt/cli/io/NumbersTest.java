package org.tandemopt.cli.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumbersTest {
    @Test
    void scientificAgreesWithTheLibraryOverAllExponents() {
        Random random = new Random(1);
        for (int k = 0; k < 2000; k++) {
            double value = random.nextGaussian() * Math.pow(10, random.nextInt(600) - 300);
            assertThat(Numbers.scientific(value, 7)).isEqualTo(String.format(Locale.ROOT, "%.7e", value));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "0, 0.00e+00, 0",
        "9.9999999, 1.00e+01, 10",
        "0.00099999999, 1.00e-03, 1e-03",
        "-1200, -1.20e+03, -1200",
        "4.9e-324, 4.94e-324, 4.94066e-324",
        "1.7976931348623157e308, 1.80e+308, 1.79769e+308",
        "NaN, nan, nan",
        "-Infinity, -inf, -inf"
    })
    void edgesAreWrittenAsCWritesThem(double value, String scientific, String brief) {
        assertThat(Numbers.scientific(value, 2)).isEqualTo(scientific);
        assertThat(Numbers.brief(value)).isEqualTo(brief);
    }
}
