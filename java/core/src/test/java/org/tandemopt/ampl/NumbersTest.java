package org.tandemopt.ampl;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The fast conversions must agree with the platform's to the bit. */
class NumbersTest {
    private static double[] doubles() {
        Random random = new Random(1);
        return Stream.of(
                        random.longs(30_000).mapToDouble(Double::longBitsToDouble),
                        random.doubles(30_000, -10, 10),
                        IntStream.range(-1074, 1024).mapToDouble(k -> Math.scalb(1.0, k)),
                        IntStream.range(-1000, 1024).mapToDouble(k -> Math.nextDown(Math.scalb(1.0, k))),
                        DoubleStream.of(0, 1e15, 1e22, Double.MAX_VALUE))
                .flatMapToDouble(values -> values)
                .filter(Double::isFinite)
                .toArray();
    }

    @Test
    void whatIsWrittenReadsBackExactly() {
        Decimals decimals = new Decimals();
        byte[] text = new byte[Decimals.LONGEST];
        double[] values = doubles();
        double[] readBack = DoubleStream.of(values)
                .map(v -> Double.parseDouble(new String(text, 0, decimals.format(v, text, 0), StandardCharsets.UTF_8)))
                .toArray();
        assertThat(readBack).isEqualTo(values);
    }

    @Test
    void readingRoundsCorrectlyEvenBesideATie() throws IOException {
        assertReadsAsThePlatformDoes(
                DoubleStream.of(doubles()).mapToObj(Double::toString).toList());
        assertReadsAsThePlatformDoes(new Random(2)
                .doubles(10_000)
                .mapToObj(v -> new BigDecimal(v).add(new BigDecimal(Math.ulp(v) / 2), new MathContext(18)))
                .map(BigDecimal::toString)
                .toList());
    }

    @Test
    void digitsBeyondALongAreNotLost() throws IOException {
        assertReadsAsThePlatformDoes(List.of(
                "9007199254740993",
                "18446744073709551616",
                "184467440737095516160000",
                "1" + "0".repeat(70),
                "0." + "0".repeat(400) + "1e400",
                "1e99999",
                "1e-400"));
    }

    private static void assertReadsAsThePlatformDoes(List<String> numbers) throws IOException {
        byte[] text = ("g\n" + String.join("\n", numbers) + "\n").getBytes(StandardCharsets.UTF_8);
        TextInput in = new TextInput("numbers", new ByteArrayInputStream(text));
        in.firstLetter();
        double[] read = new double[numbers.size()];
        for (int k = 0; k < read.length; k++) {
            in.nextItem();
            read[k] = in.real();
        }
        assertThat(read)
                .isEqualTo(numbers.stream().mapToDouble(Double::parseDouble).toArray());
    }
}
