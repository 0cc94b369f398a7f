package org.tandemopt.spark.example;

import static org.apache.spark.sql.functions.avg;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.udf;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.tandemopt.spark.SparkBatch;

/** Dispatches a network for 1,000 hours of load on a Spark cluster. */
public final class DispatchOnSpark {
    private DispatchOnSpark() {}

    public static void main(String[] arguments) {
        SparkSession spark = SparkSession.builder().appName("dispatch").getOrCreate();
        PowerNetwork network = new PowerNetwork(6);
        Dataset<Row> scenarios = scenarios(spark.range(0, 1000, 1, 8), network.buses());
        Dataset<Row> results = dispatch(network, scenarios);
        results.groupBy("status")
                .agg(count("id"), avg("objective"), max("objective"))
                .show();
        spark.stop();
    }

    /** The columns id and load, an array. A real job would read them from a table. */
    public static Dataset<Row> scenarios(Dataset<Long> hours, int buses) {
        UDF1<Long, double[]> loads = hour -> PowerNetwork.loads(buses, hour);
        return hours.toDF("id")
                .withColumn(
                        "load",
                        udf(loads, DataTypes.createArrayType(DataTypes.DoubleType))
                                .apply(col("id")));
    }

    public static Dataset<Row> dispatch(PowerNetwork network, Dataset<Row> scenarios) {
        return SparkBatch.of(network.model).withVariables("output").solve(scenarios);
    }
}
