/** The standard form that every method sees, and the way back to the user's units. */
@NullMarked
package org.tandemopt.internal.form;

import org.jspecify.annotations.NullMarked;
