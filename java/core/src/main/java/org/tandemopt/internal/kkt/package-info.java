/** The Newton system: assembly, inertia correction, refinement and quasi-Newton terms. */
@NullMarked
package org.tandemopt.internal.kkt;

import org.jspecify.annotations.NullMarked;
