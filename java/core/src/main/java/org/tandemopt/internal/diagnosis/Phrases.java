package org.tandemopt.internal.diagnosis;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.function.IntFunction;

/** The parts of sentences that several checks need. */
final class Phrases {
    private static final int MOST_LISTED = 5;

    private Phrases() {}

    /** As in {@code a, b and c} or {@code a, b, c, d, e and 12 more}. */
    static String list(int[] items, IntFunction<String> phrase) {
        int listed = Math.min(items.length, MOST_LISTED);
        StringBuilder text = new StringBuilder();
        for (int k = 0; k < listed; k++) {
            text.append(k == 0 ? "" : k == items.length - 1 ? " and " : ", ").append(phrase.apply(items[k]));
        }
        return items.length > listed ? text + " and " + (items.length - listed) + " more" : text.toString();
    }

    /** As in {@code row a} or {@code rows a and b}. */
    static String list(String noun, int[] items, IntFunction<String> phrase) {
        return noun + (items.length == 1 ? " " : "s ") + list(items, phrase);
    }

    static String number(double value) {
        return number(value, 3);
    }

    static String number(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal rounded =
                BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
        double size = Math.abs(value);
        if (size == 0 || (size >= 1e-3 && size < 1e6)) {
            return rounded.toPlainString();
        }
        int exponent = rounded.precision() - rounded.scale() - 1;
        return String.format(
                Locale.ROOT,
                "%se%d",
                rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString(),
                exponent);
    }
}
