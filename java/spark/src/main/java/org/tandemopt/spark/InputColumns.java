package org.tandemopt.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.tandemopt.internal.table.NameIndex;
import org.tandemopt.internal.table.ScenarioColumns;
import org.tandemopt.solver.Scenario;

/** Reads scenarios from the rows of a DataFrame. An array column stands for every member of a block. */
record InputColumns(List<Source> sources, ScenarioColumns columns) implements Serializable {
    record Source(String name, int position, boolean isArray, int length) implements Serializable {}

    static InputColumns of(StructType schema, NameIndex names, List<String> labels) {
        List<Source> sources = new ArrayList<>();
        List<String> headings = new ArrayList<>();
        StructField[] fields = schema.fields();
        for (int position = 0; position < fields.length; position++) {
            String name = fields[position].name();
            DataType type = fields[position].dataType();
            List<String> members = type instanceof ArrayType ? names.members(name) : List.of();
            if (!ScenarioColumns.isLabel(name, names, labels)) {
                requireNumeric(
                        name, !members.isEmpty() && type instanceof ArrayType array ? array.elementType() : type);
                headings.addAll(members.isEmpty() ? List.of(name) : members);
                sources.add(new Source(name, position, !members.isEmpty(), members.size()));
            }
        }
        return new InputColumns(sources, new ScenarioColumns(names, headings, "withLabels"));
    }

    Scenario<Row> scenario(Row row) {
        List<@Nullable Double> cells = new ArrayList<>();
        for (Source source : sources) {
            List<?> values = valuesOf(source, row);
            if (source.isArray() && values.size() != source.length()) {
                return Scenario.of(row).with(problem -> {
                    throw new IllegalArgumentException(
                            "column '" + source.name() + "' has " + values.size() + " values, not " + source.length());
                });
            }
            values.forEach(value -> cells.add(value == null ? null : ((Number) value).doubleValue()));
        }
        return columns.scenario(row, cells);
    }

    private static List<?> valuesOf(Source source, Row row) {
        if (!source.isArray()) {
            return Collections.singletonList(row.get(source.position()));
        }
        return row.isNullAt(source.position())
                ? Collections.nCopies(source.length(), null)
                : row.getList(source.position());
    }

    private static void requireNumeric(String name, DataType type) {
        if (!(type instanceof NumericType)) {
            throw new IllegalArgumentException("column '" + name + "' holds " + type.simpleString()
                    + "; cast it to a number, or name it in withLabels if it only labels its row");
        }
    }
}
