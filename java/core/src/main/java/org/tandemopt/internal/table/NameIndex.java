package org.tandemopt.internal.table;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tandemopt.Handle;
import org.tandemopt.Problem;
import org.tandemopt.internal.Spelling;

/** Finds a problem's variables, rows and parameters by the names that people type. */
public final class NameIndex {
    private static final Pattern SPACE = Pattern.compile("[\\s\\p{Z}]+");
    private static final Pattern SUBSCRIPT_BOUNDARY = Pattern.compile("[\\[\\],]");
    private static final Pattern INTEGER = Pattern.compile("-?[0-9]+");

    /** An .nl file's order is not its author's, so the members of a block are put in the order of their subscripts. */
    private static final Comparator<String> BY_SUBSCRIPTS = Comparator.comparing(
            SUBSCRIPT_BOUNDARY::split, (a, b) -> Arrays.compare(a, b, NameIndex::compareSubscripts));

    private final Problem problem;
    private final Map<String, List<Handle>> byLooseName = new HashMap<>();

    public NameIndex(Problem problem) {
        this.problem = problem;
        handles()
                .forEach(handle -> byLooseName
                        .computeIfAbsent(loose(nameOf(handle)), unused -> new ArrayList<>(1))
                        .add(handle));
    }

    public Problem problem() {
        return problem;
    }

    /** Returns the items with exactly this name, or else those that differ from it only in case and spaces. */
    List<Handle> find(String name) {
        List<Handle> similar = byLooseName.getOrDefault(loose(name), List.of());
        List<Handle> exact =
                similar.stream().filter(handle -> nameOf(handle).equals(name)).toList();
        return exact.isEmpty() ? similar : exact;
    }

    /** Returns the names {@code block[...]}, in the order of their subscripts. */
    public List<String> members(String block) {
        String prefix = block + "[";
        return handles()
                .map(this::nameOf)
                .filter(name -> name.startsWith(prefix))
                .sorted(BY_SUBSCRIPTS)
                .toList();
    }

    String nearest(String typed) {
        return Spelling.nearest(typed, handles().map(this::nameOf).toList());
    }

    static String loose(String name) {
        return SPACE.matcher(name).replaceAll("").toLowerCase(Locale.ROOT);
    }

    private Stream<Handle> handles() {
        Stream<Handle> variables = IntStream.range(0, problem.variableCount()).mapToObj(problem::variable);
        Stream<Handle> rows = IntStream.range(0, problem.rowCount()).mapToObj(problem::row);
        Stream<Handle> parameters = IntStream.range(0, problem.parameterCount()).mapToObj(problem::parameter);
        return Stream.concat(variables, Stream.concat(rows, parameters));
    }

    private String nameOf(Handle handle) {
        if (handle instanceof Handle.Variable) {
            return problem.variableName(handle.index());
        }
        return handle instanceof Handle.Row ? problem.rowName(handle.index()) : problem.parameterName(handle.index());
    }

    private static int compareSubscripts(String a, String b) {
        boolean firstIsNumber = INTEGER.matcher(a).matches();
        boolean secondIsNumber = INTEGER.matcher(b).matches();
        if (firstIsNumber != secondIsNumber) {
            return firstIsNumber ? -1 : 1;
        }
        return firstIsNumber ? new BigInteger(a).compareTo(new BigInteger(b)) : a.compareTo(b);
    }
}
