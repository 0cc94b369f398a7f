package org.tandemopt.ampl;

import java.math.BigInteger;

/**
 * Exact conversions between doubles and decimal digits, through 63-bit powers of ten. On Java 17 the platform's own
 * conversions take longer than everything else in reading a large model or writing its solution.
 */
final class Decimals {
    /** Digits below this can be converted. */
    static final long DIGITS_LIMIT = 1_000_000_000_000_000_000L;

    /** The most bytes that {@link #format} writes. */
    static final int LONGEST = 32;

    /** Within this, no result overflows or is subnormal. */
    private static final int LARGEST_POWER = 280;

    private static final long LARGEST_EXACT_INTEGER = 1L << 53;
    private static final double[] EXACT_POWERS = {
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22
    };
    private static final double LOG10_OF_2 = 0.3010299956639812;

    /** 10^k lies in [m, m + 1) × 2^e, with m in [2^62, 2^63). Filled on demand. */
    private final long[] mantissas = new long[2 * LARGEST_POWER + 1];

    private final int[] exponents = new int[mantissas.length];
    private final byte[] reversed = new byte[LONGEST];

    /** The double nearest to digits × 10^power, or NaN in the rare case that needs more precision. */
    double toDouble(long digits, int power) {
        if (digits == 0) {
            return 0;
        }
        if (digits <= LARGEST_EXACT_INTEGER && Math.abs(power) < EXACT_POWERS.length) {
            return power < 0 ? digits / EXACT_POWERS[-power] : digits * EXACT_POWERS[power];
        }
        if (Math.abs(power) > LARGEST_POWER) {
            return Double.NaN;
        }
        int slot = slotOf(power);
        int shift = Long.numberOfLeadingZeros(digits) - 1;
        // The true product lies in [high, high + 2).
        long high = Math.multiplyHigh(digits << shift, mantissas[slot]);
        double rounded = (double) high;
        return rounded == (double) (high + 2) ? Math.scalb(rounded, exponents[slot] + Long.SIZE - shift) : Double.NaN;
    }

    /** Writes digits that read back as exactly this value, and returns the position after them. */
    int format(double value, byte[] out, int position) {
        double magnitude = Math.abs(value);
        int binaryExponent = Math.getExponent(magnitude);
        // Scales the value to 17 or 18 digits.
        int power = 16 - (int) Math.floor(binaryExponent * LOG10_OF_2);
        boolean whole = magnitude < LARGEST_EXACT_INTEGER && magnitude == Math.floor(magnitude);
        if (!whole && Math.abs(power) > LARGEST_POWER) {
            return formatSlowly(value, out, position);
        }
        if (whole) {
            return format((long) value, out, position);
        }
        int slot = slotOf(power);
        long mantissa = (Double.doubleToRawLongBits(magnitude) << 11 | Long.MIN_VALUE) >>> 1;
        long high = Math.multiplyHigh(mantissa, mantissas[slot]);
        int shift = -(binaryExponent - 62 + exponents[slot] + Long.SIZE);
        long digits = ((high >> (shift - 1)) + 1) >> 1;
        if (value < 0) {
            out[position] = '-';
        }
        return formatScientific(digits, -power, out, value < 0 ? position + 1 : position);
    }

    int format(long value, byte[] out, int position) {
        int end = position;
        if (value < 0) {
            out[end++] = '-';
        }
        int count = 0;
        long rest = Math.abs(value);
        do {
            reversed[count++] = (byte) ('0' + rest % 10);
            rest /= 10;
        } while (rest > 0);
        while (count > 0) {
            out[end++] = reversed[--count];
        }
        return end;
    }

    private int formatScientific(long digits, int power, byte[] out, int position) {
        int end = format(digits, out, position + 1);
        int exponent = power + end - position - 2;
        out[position] = out[position + 1];
        out[position + 1] = '.';
        while (end > position + 3 && out[end - 1] == '0') {
            end--;
        }
        if (exponent == 0) {
            return end;
        }
        out[end] = 'e';
        return format((long) exponent, out, end + 1);
    }

    private static int formatSlowly(double value, byte[] out, int position) {
        String text = Double.toString(value);
        for (int i = 0; i < text.length(); i++) {
            out[position + i] = (byte) text.charAt(i);
        }
        return position + text.length();
    }

    private int slotOf(int power) {
        int slot = power + LARGEST_POWER;
        if (mantissas[slot] == 0) {
            BigInteger ten = BigInteger.TEN.pow(Math.abs(power));
            exponents[slot] = power >= 0 ? ten.bitLength() - 63 : -ten.bitLength() - 62;
            BigInteger scaled = power >= 0
                    ? ten.shiftRight(exponents[slot])
                    : BigInteger.ONE.shiftLeft(-exponents[slot]).divide(ten);
            mantissas[slot] = scaled.longValueExact();
        }
        return slot;
    }
}
