/** The HTML report, and the charts that it shares with the benchmark profiles. */
@NullMarked
package org.tandemopt.cli.report;

import org.jspecify.annotations.NullMarked;
