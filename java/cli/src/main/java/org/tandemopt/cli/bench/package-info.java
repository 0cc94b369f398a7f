/** Solves a folder of models in one JVM, and compares methods and solvers. */
@NullMarked
package org.tandemopt.cli.bench;

import org.jspecify.annotations.NullMarked;
