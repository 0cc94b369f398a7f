package org.tandemopt.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.tandemopt.internal.table.NameIndex;
import org.tandemopt.internal.table.ResultCells;
import org.tandemopt.internal.table.Selection;

/** The last columns of a result: a double for each chosen variable, and an array for each chosen block. */
record VariableColumns(List<Selection> selections) implements Serializable {
    static VariableColumns of(List<String> chosen, NameIndex names) {
        return new VariableColumns(
                chosen.stream().map(name -> Selection.of(name, names)).toList());
    }

    /** Returns the fields before these columns, then these, named so that Spark, which ignores case, tells them apart. */
    StructType schemaAfter(List<StructField> leading) {
        List<StructField> fields = new ArrayList<>(leading);
        for (Selection selection : selections) {
            fields.add(DataTypes.createStructField(
                    selection.name(),
                    selection.isBlock() ? DataTypes.createArrayType(DataTypes.DoubleType, false) : DataTypes.DoubleType,
                    true));
        }
        List<String> names = ResultCells.distinct(
                fields.stream().map(StructField::name).toList(), name -> name.toLowerCase(Locale.ROOT));
        StructType schema = new StructType();
        for (int k = 0; k < fields.size(); k++) {
            StructField field = fields.get(k);
            schema = schema.add(names.get(k), field.dataType(), field.nullable(), field.metadata());
        }
        return schema;
    }

    List<Object> cells(double[] point) {
        List<Object> cells = new ArrayList<>();
        for (Selection selection : selections) {
            double[] values = selection.variables().stream()
                    .mapToDouble(variable -> point[variable])
                    .toArray();
            cells.add(selection.isBlock() ? values : Double.valueOf(values[0]));
        }
        return cells;
    }
}
