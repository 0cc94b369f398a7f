package org.tandemopt.cli.result;

import java.util.function.IntFunction;
import org.tandemopt.Solution;
import org.tandemopt.cli.io.Numbers;
import org.tandemopt.cli.io.Text;

/** The tables of values by name that the option wantsol asks for. */
public final class ValueTable {
    private static final int NAME_WIDTH = 24;

    private ValueTable() {}

    public static String variables(Solution solution) {
        return table("variable", "value", solution.problem()::variableName, solution.values());
    }

    public static String duals(Solution solution) {
        return table("row", "dual", solution.problem()::rowName, solution.duals());
    }

    private static String table(String kind, String quantity, IntFunction<String> names, double[] values) {
        StringBuilder text = new StringBuilder("\n").append(line(kind, quantity));
        for (int i = 0; i < values.length; i++) {
            text.append(line(Text.oneLine(names.apply(i)), Numbers.exact(values[i])));
        }
        return text.toString();
    }

    private static String line(String name, String value) {
        return Text.padRight(name, NAME_WIDTH) + " " + value + "\n";
    }
}
