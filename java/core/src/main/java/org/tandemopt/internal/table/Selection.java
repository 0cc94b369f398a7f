package org.tandemopt.internal.table;

import java.io.Serializable;
import java.util.List;
import org.tandemopt.Handle;

/** The variables that one name chooses for the results: that variable, or every member of that block. */
public record Selection(String name, List<Integer> variables, boolean isBlock) implements Serializable {
    /** Throws {@link IllegalArgumentException} if the name is neither. */
    public static Selection of(String name, NameIndex names) {
        List<Integer> single = variablesNamed(List.of(name), names);
        if (single.size() == 1) {
            return new Selection(name, single, false);
        }
        List<Integer> members = variablesNamed(names.members(name), names);
        if (members.isEmpty()) {
            throw new IllegalArgumentException(
                    "the model has no variable '" + name + "'; its nearest name is '" + names.nearest(name) + "'");
        }
        return new Selection(name, members, true);
    }

    private static List<Integer> variablesNamed(List<String> wanted, NameIndex names) {
        return wanted.stream()
                .flatMap(name -> names.find(name).stream())
                .filter(Handle.Variable.class::isInstance)
                .map(Handle::index)
                .distinct()
                .toList();
    }
}
