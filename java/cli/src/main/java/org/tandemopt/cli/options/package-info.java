/** Options from arguments, the environment and option files, by Tandem's names and Ipopt's. */
@NullMarked
package org.tandemopt.cli.options;

import org.jspecify.annotations.NullMarked;
