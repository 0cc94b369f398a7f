package org.tandemopt.spark.example

import org.apache.spark.sql.{DataFrame, SparkSession}
import org.tandemopt.model.Model
import org.tandemopt.spark.{SparkBatch, SparkMultistart}

/** A batch and a multistart from Scala 2.13, on a tilted double well. */
object FromScala {
  def main(arguments: Array[String]): Unit = {
    val spark = SparkSession.builder().appName("wells").getOrCreate()
    tilts(spark).show()
    wells(spark).show()
    spark.stop()
  }

  def tilts(spark: SparkSession): DataFrame = {
    import spark.implicits._
    val scenarios = Seq(("level", 0.0), ("steep", -24.0)).toDF("name", "tilt")
    SparkBatch.of(doubleWell).withVariables("x").solve(scenarios)
  }

  def wells(spark: SparkSession): DataFrame =
    SparkMultistart.of(doubleWell).withStarts(20).withVariables("x").solve(spark)

  private def doubleWell: Model = {
    val model = new Model("double well")
    val x = model.variable("x").bounds(-3, 3).start(1.2)
    val tilt = model.parameter("tilt", 0.5)
    model.minimize(x.squared().minus(1).squared().plus(tilt.times(x)))
    model
  }
}
