package org.tandemopt.linalg;

/** Temporary: lets constants be varied while they are being measured. */
public final class Tune {
    public static long count;

    private Tune() {}

    public static double get(String name, double fallback) {
        String value = System.getProperty("tune." + name);
        return value == null ? fallback : Double.parseDouble(value);
    }
}
