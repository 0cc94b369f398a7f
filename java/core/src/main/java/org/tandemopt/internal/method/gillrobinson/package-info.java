/** Gill and Robinson's active-set methods, on their primal-dual augmented Lagrangian. */
@NullMarked
package org.tandemopt.internal.method.gillrobinson;

import org.jspecify.annotations.NullMarked;
