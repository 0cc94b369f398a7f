/** Text, numbers and files as the command reads and writes them. */
@NullMarked
package org.tandemopt.cli.io;

import org.jspecify.annotations.NullMarked;
