/** The primal-dual methods: one loop, and a policy for each variant. */
@NullMarked
package org.tandemopt.internal.method.primaldual;

import org.jspecify.annotations.NullMarked;
