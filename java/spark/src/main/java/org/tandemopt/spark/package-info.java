/** Batches and multistart on Apache Spark, with DataFrames in and out. */
@NullMarked
package org.tandemopt.spark;

import org.jspecify.annotations.NullMarked;
