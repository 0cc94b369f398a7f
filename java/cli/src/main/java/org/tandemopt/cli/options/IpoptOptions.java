package org.tandemopt.cli.options;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.tandemopt.Option;
import org.tandemopt.cli.io.TextFile;

/** What scripts written for Ipopt pass, and what it means here. */
final class IpoptOptions {
    /** Ipopt's other names for options that Tandem has. */
    static final Map<String, String> SYNONYMS =
            Map.of("maxit", "max_iter", "max_cpu_time", "max_wall_time", "outlev", "print_level");

    private static final List<String> LINEAR_SOLVERS =
            List.of("mumps", "ma27", "ma57", "ma77", "ma86", "ma97", "spral", "wsmp", "custom");

    /** The keys of Ipopt's restoration phase, and of parts that only some of its builds have. */
    private static final List<String> KEY_PREFIXES = List.of("resto.", "pardisomkl_", "wsmp_", "ma28_");

    private IpoptOptions() {}

    /** Tandem's nearest value to one that only Ipopt has; any other value is returned as it is. */
    static String counterpart(Assignment assignment) {
        String value = assignment.value().strip().toLowerCase(Locale.ROOT);
        if (assignment.key().equals(Option.LINEAR_SOLVER.key())) {
            if (LINEAR_SOLVERS.contains(value)) {
                return "auto";
            }
            if (value.equals("pardisomkl")) {
                return "pardiso";
            }
        }
        boolean equilibration = assignment.key().equals(Option.SCALING.key()) && value.equals("equilibration-based");
        return equilibration ? "gradient-based" : assignment.value();
    }

    /**
     * Whether this is an option that steers Ipopt's own algorithm or output, and can be passed over.
     *
     * @throws IllegalArgumentException if passing over it would solve another problem
     */
    static boolean isIgnorable(Assignment assignment) {
        if (assignment.key().equals("obj_scaling_factor") && assignment.value().startsWith("-")) {
            throw new IllegalArgumentException(
                    "a negative obj_scaling_factor reverses the objective; state the sense in the model instead");
        }
        for (String prefix : KEY_PREFIXES) {
            if (assignment.key().startsWith(prefix)) {
                return true;
            }
        }
        return ignorableKeys().contains(assignment.key());
    }

    static List<String> ignorableKeys() {
        return Keys.IGNORABLE;
    }

    /** Read only when a key is not Tandem's. */
    private static final class Keys {
        static final List<String> IGNORABLE = List.of(TextFile.resource(IpoptOptions.class, "ipopt-keys.txt")
                .strip()
                .replace('\n', ' ')
                .split(" "));
    }
}
