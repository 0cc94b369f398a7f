/** Derivatives of a solution, from the first-order conditions with its active bounds held. */
@NullMarked
package org.tandemopt.internal.sensitivity;

import org.jspecify.annotations.NullMarked;
