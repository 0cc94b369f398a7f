package org.tandemopt.internal.table;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.tandemopt.Handle;
import org.tandemopt.Problem;
import org.tandemopt.solver.Scenario;

/**
 * Turns rows of numbers into scenarios. A column headed by a variable's name fixes it, one headed by a row's name sets
 * its right-hand side, and one headed by a parameter's name sets it. The endings {@code .lower}, {@code .upper} and
 * {@code .start} set one bound or the start instead.
 */
@SuppressWarnings("serial") // The collections are always serialisable ones.
public final class ScenarioColumns implements Serializable {
    private static final long serialVersionUID = 1;
    private static final Set<String> USUAL_LABELS = Set.of("scenario", "id", "name", "label");

    private final Problem problem;
    private final List<Target> targets = new ArrayList<>();
    private final Map<Handle, List<Integer>> columnsByItem = new LinkedHashMap<>();

    /**
     * Throws {@link IllegalArgumentException} for a heading that is unknown, ambiguous or sets what another sets.
     *
     * @param labelSetting what the user declares labels with, for the message on an unknown heading
     */
    public ScenarioColumns(NameIndex names, List<String> headings, String labelSetting) {
        problem = names.problem();
        for (String heading : headings) {
            if (!isKnown(heading, names)) {
                throw new IllegalArgumentException("unknown column '" + heading + "': the model's nearest name is '"
                        + names.nearest(Target.stemOf(heading)) + "', and a column that only labels its row needs "
                        + labelSetting);
            }
            Target target = Target.of(heading, names);
            List<Integer> siblings = columnsByItem.computeIfAbsent(target.item(), unused -> new ArrayList<>());
            for (int sibling : siblings) {
                if (target.clashesWith(targets.get(sibling))) {
                    throw new IllegalArgumentException(
                            "columns '" + headings.get(sibling) + "' and '" + heading + "' set the same thing");
                }
            }
            siblings.add(targets.size());
            targets.add(target);
        }
    }

    /** Returns whether a heading names a part of the model. */
    public static boolean isKnown(String heading, NameIndex names) {
        return Target.isNamedBy(heading, names);
    }

    /** Returns whether a column only identifies its scenario: the user said so, or it has a usual heading for that. */
    public static boolean isLabel(String heading, NameIndex names, Collection<String> declaredLabels) {
        String loose = NameIndex.loose(heading);
        return declaredLabels.stream().map(NameIndex::loose).anyMatch(loose::equals)
                || (USUAL_LABELS.contains(loose) && !isKnown(heading, names));
    }

    /** Returns whether a column can take a value. */
    public boolean accepts(int column, double value) {
        return targets.get(column).accepts(value);
    }

    /** Returns the variable that a column fixes, or -1. */
    public int fixedVariable(int column) {
        Target target = targets.get(column);
        return target.item() instanceof Handle.Variable && target.part() == Target.Part.BOTH_BOUNDS
                ? target.item().index()
                : -1;
    }

    /** Returns the scenario of one cell for each column, where null keeps what the model has. */
    public <K> Scenario<K> scenario(K key, List<@Nullable Double> cells) {
        Scenario<K> scenario = Scenario.of(key);
        for (Map.Entry<Handle, List<Integer>> entry : columnsByItem.entrySet()) {
            scenario = withItem(scenario, entry.getKey(), entry.getValue(), cells);
        }
        return scenario;
    }

    private <K> Scenario<K> withItem(
            Scenario<K> earlier, Handle item, List<Integer> columns, List<@Nullable Double> cells) {
        if (item instanceof Handle.Parameter parameter) {
            Double value = cells.get(columns.get(0));
            return value == null ? earlier : earlier.with(parameter, value);
        }
        Scenario<K> scenario = earlier;
        boolean isRow = item instanceof Handle.Row;
        double lower = isRow ? problem.rowLowerBound(item.index()) : problem.lowerBound(item.index());
        double upper = isRow ? problem.rowUpperBound(item.index()) : problem.upperBound(item.index());
        for (int column : columns) {
            Target target = targets.get(column);
            Double value = cells.get(column);
            if (value != null) {
                lower = target.setsLower() ? value : lower;
                upper = target.setsUpper() ? value : upper;
                if (target.part() == Target.Part.START) {
                    scenario = scenario.withStart((Handle.Variable) item, value);
                }
            }
        }
        return isRow
                ? scenario.withBounds((Handle.Row) item, lower, upper)
                : scenario.withBounds((Handle.Variable) item, lower, upper);
    }
}
