/** Scenarios and results as the rows of a table, for the sweep command and for Spark. It builds on the solver. */
@NullMarked
package org.tandemopt.internal.table;

import org.jspecify.annotations.NullMarked;
