/** The checks behind a diagnosis, and the derivative checker. All work in the user's units and names. */
@NullMarked
package org.tandemopt.internal.diagnosis;

import org.jspecify.annotations.NullMarked;
