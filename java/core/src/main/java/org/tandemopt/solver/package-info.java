/** Solving, re-solving and explaining problems, one at a time or many at once. */
@NullMarked
package org.tandemopt.solver;

import org.jspecify.annotations.NullMarked;
