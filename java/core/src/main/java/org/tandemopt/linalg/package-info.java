/**
 * Sparse symmetric matrices, the contract that every factoriser keeps, and the factorisers written in Java. This
 * package is shared with the native module only and is no part of the public API.
 */
@NullMarked
package org.tandemopt.linalg;

import org.jspecify.annotations.NullMarked;
