/** Bookkeeping that the solver's layers share. Not API. */
@NullMarked
package org.tandemopt.internal;

import org.jspecify.annotations.NullMarked;
