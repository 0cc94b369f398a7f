package org.tandemopt.internal.table;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.tandemopt.Handle;
import org.tandemopt.Problem;

/** What the numbers in one column of a scenario table set. */
record Target(Handle item, Part part) implements Serializable {
    private static final Map<String, Part> SUFFIXES =
            Map.of(".lower", Part.LOWER, ".upper", Part.UPPER, ".start", Part.START);

    /** A bound of this size stands for no bound. */
    private static final double INFINITE = 1e19;

    enum Part {
        LOWER,
        UPPER,
        BOTH_BOUNDS,
        START,
        VALUE
    }

    /** Returns whether a heading names something, even if {@link #of} then finds fault with it. */
    static boolean isNamedBy(String heading, NameIndex names) {
        return !names.find(heading).isEmpty() || !names.find(stemOf(heading)).isEmpty();
    }

    /** Returns the target of a heading that {@link #isNamedBy} accepts. */
    static Target of(String heading, NameIndex names) {
        boolean isWholeName = !names.find(heading).isEmpty();
        List<Handle> items = names.find(isWholeName ? heading : stemOf(heading));
        if (items.size() > 1) {
            throw refusal(heading, "fits " + items.size() + " names of the model");
        }
        Handle item = items.get(0);
        if (item instanceof Handle.Row && names.problem().complementOf(item.index()) >= 0) {
            throw refusal(heading, "is a complementarity condition, which has no bounds to set");
        }
        Part part = isWholeName
                ? mainPart(item, heading, names.problem())
                : suffixOf(heading).orElseThrow();
        if (!isWholeName && (item instanceof Handle.Parameter || (item instanceof Handle.Row && part == Part.START))) {
            throw refusal(heading, "sets something that '" + stemOf(heading) + "' does not have");
        }
        return new Target(item, part);
    }

    boolean setsLower() {
        return part == Part.LOWER || part == Part.BOTH_BOUNDS;
    }

    boolean setsUpper() {
        return part == Part.UPPER || part == Part.BOTH_BOUNDS;
    }

    boolean clashesWith(Target other) {
        return part == other.part || (setsLower() && other.setsLower()) || (setsUpper() && other.setsUpper());
    }

    /** An infinite value can only take a bound away. */
    boolean accepts(double value) {
        return switch (part) {
            case LOWER -> value < INFINITE;
            case UPPER -> value > -INFINITE;
            case BOTH_BOUNDS -> Math.abs(value) < INFINITE;
            case START, VALUE -> Double.isFinite(value);
        };
    }

    private static Part mainPart(Handle item, String heading, Problem problem) {
        if (!(item instanceof Handle.Row)) {
            return item instanceof Handle.Variable ? Part.BOTH_BOUNDS : Part.VALUE;
        }
        double lower = problem.rowLowerBound(item.index());
        double upper = problem.rowUpperBound(item.index());
        if (lower == upper) {
            return Part.BOTH_BOUNDS;
        }
        if (Double.isFinite(lower) == Double.isFinite(upper)) {
            throw refusal(
                    heading,
                    "is a row with no single right-hand side; head it " + heading + ".lower or " + heading + ".upper");
        }
        return Double.isFinite(lower) ? Part.LOWER : Part.UPPER;
    }

    private static Optional<Part> suffixOf(String heading) {
        int dot = heading.lastIndexOf('.');
        return dot < 0 ? Optional.empty() : Optional.ofNullable(SUFFIXES.get(NameIndex.loose(heading.substring(dot))));
    }

    static String stemOf(String heading) {
        return suffixOf(heading).isPresent() ? heading.substring(0, heading.lastIndexOf('.')) : heading;
    }

    private static IllegalArgumentException refusal(String heading, String cause) {
        return new IllegalArgumentException("column '" + heading + "' " + cause);
    }
}
