package org.tandemopt.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.tandemopt.Solution;
import org.tandemopt.internal.table.ResultCells;
import org.tandemopt.solver.ScenarioResult;

/** What an executor needs in order to turn rows of scenarios into rows of results. */
record BatchJob(TaskSolver solver, InputColumns input, VariableColumns variables) implements Serializable {
    StructType schema(StructType scenarios) {
        List<StructField> fields = new ArrayList<>(List.of(scenarios.fields()));
        fields.add(DataTypes.createStructField(ResultCells.STATUS, DataTypes.StringType, false));
        fields.add(DataTypes.createStructField(ResultCells.OBJECTIVE, DataTypes.DoubleType, true));
        fields.add(DataTypes.createStructField("message", DataTypes.StringType, false));
        return variables.schemaAfter(fields);
    }

    Iterator<Row> solve(Iterator<Row> partition) {
        return solver.solve(partition, input::scenario).map(this::row).iterator();
    }

    private Row row(ScenarioResult<Row> result) {
        List<@Nullable Object> cells = new ArrayList<>();
        for (int k = 0; k < result.key().size(); k++) {
            cells.add(result.key().get(k));
        }
        Optional<Solution> feasible = ResultCells.feasible(result);
        cells.add(ResultCells.status(result));
        cells.add(feasible.map(Solution::objective).orElse(null));
        cells.add(result.message());
        cells.addAll(
                feasible.isPresent()
                        ? variables.cells(feasible.get().values())
                        : Collections.nCopies(variables.selections().size(), null));
        return RowFactory.create(cells.toArray());
    }
}
