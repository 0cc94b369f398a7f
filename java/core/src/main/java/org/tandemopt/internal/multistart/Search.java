package org.tandemopt.internal.multistart;

import java.io.Serializable;

/** The settings of a multistart, which {@code Multistart} documents. */
public record Search(int starts, long seed, double radius, double separation) implements Serializable {
    public static final Search DEFAULTS = new Search(100, 0, 10, 1e-3);

    public Search {
        if (starts < 1) {
            throw new IllegalArgumentException("the number of starts must be at least 1, not " + starts);
        }
        requirePositive("radius", radius);
        requirePositive("separation", separation);
    }

    public Search withStarts(int count) {
        return new Search(count, seed, radius, separation);
    }

    public Search withSeed(long value) {
        return new Search(starts, value, radius, separation);
    }

    public Search withRadius(double value) {
        return new Search(starts, seed, value, separation);
    }

    public Search withSeparation(double value) {
        return new Search(starts, seed, radius, value);
    }

    private static void requirePositive(String name, double value) {
        if (!(value > 0 && Double.isFinite(value))) {
            throw new IllegalArgumentException("the " + name + " must be a positive number, not " + value);
        }
    }
}
