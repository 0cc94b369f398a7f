/** The {@code tandem} command. Its arguments and outputs are promised; its classes are not API. */
@NullMarked
package org.tandemopt.cli;

import org.jspecify.annotations.NullMarked;
