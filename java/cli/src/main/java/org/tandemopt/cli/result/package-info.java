/** One solve's outcome, as a log, a result code and JSON. */
@NullMarked
package org.tandemopt.cli.result;

import org.jspecify.annotations.NullMarked;
