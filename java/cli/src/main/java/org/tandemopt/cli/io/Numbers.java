package org.tandemopt.cli.io;

/** Formats numbers as C does, in any locale. {@link String#format} would cost a small solve a tenth of its time. */
public final class Numbers {
    private Numbers() {}

    /** As {@code %.Ne}, for up to 12 decimals. */
    public static String scientific(double value, int decimals) {
        if (!Double.isFinite(value)) {
            return nonFinite(value);
        }
        double size = Math.abs(value);
        int exponent = size == 0 ? 0 : (int) Math.floor(Math.log10(size));
        // Two steps, since one power of ten may overflow.
        int half = exponent / 2;
        String mantissa = fixed(size / Math.pow(10, half) / Math.pow(10, exponent - half), decimals);
        if (mantissa.startsWith("10")) {
            mantissa = fixed(1, decimals);
            exponent++;
        }
        return (value < 0 ? "-" : "") + mantissa + (exponent < 0 ? "e-" : "e+") + digits(Math.abs(exponent), 2);
    }

    /** As {@code %.Nf}, for values of up to 18 digits in all. */
    public static String fixed(double value, int decimals) {
        if (!Double.isFinite(value)) {
            return nonFinite(value);
        }
        long unit = Math.round(Math.pow(10, decimals));
        long scaled = Math.round(Math.abs(value) * unit);
        String whole = (value < 0 && scaled > 0 ? "-" : "") + scaled / unit;
        return decimals == 0 ? whole : whole + "." + digits(scaled % unit, decimals);
    }

    /** Digits that read back as the same value. */
    public static String exact(double value) {
        return Double.isFinite(value) ? Double.toString(value).replace('E', 'e') : nonFinite(value);
    }

    /** Six significant digits without trailing zeros, as {@code %g}. */
    public static String brief(double value) {
        double size = Math.abs(value);
        if (size == 0 || !Double.isFinite(size)) {
            return fixed(value, 0);
        }
        if (size >= 1e-3 && size < 1e6) {
            return withoutZeros(fixed(value, Math.max(1, 5 - (int) Math.floor(Math.log10(size)))));
        }
        String text = scientific(value, 5);
        int exponent = text.indexOf('e');
        return withoutZeros(text.substring(0, exponent)) + text.substring(exponent);
    }

    /** A count with its noun, as "1 row" or "2 rows". */
    public static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    private static String withoutZeros(String decimal) {
        int end = decimal.length();
        while (decimal.charAt(end - 1) == '0') {
            end--;
        }
        return decimal.substring(0, decimal.charAt(end - 1) == '.' ? end - 1 : end);
    }

    private static String digits(long value, int least) {
        String text = Long.toString(value);
        return "0".repeat(Math.max(0, least - text.length())) + text;
    }

    private static String nonFinite(double value) {
        if (Double.isNaN(value)) {
            return "nan";
        }
        return value > 0 ? "inf" : "-inf";
    }
}
