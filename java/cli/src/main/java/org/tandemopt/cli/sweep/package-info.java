/** The sweep command: scenarios from one CSV file, results to another that survives a kill. */
@NullMarked
package org.tandemopt.cli.sweep;

import org.jspecify.annotations.NullMarked;
