/** The factorisers that call native libraries. This package is no part of the public API. */
@NullMarked
package org.tandemopt.natives;

import org.jspecify.annotations.NullMarked;
