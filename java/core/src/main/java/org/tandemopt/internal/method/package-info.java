/** What the methods share: the stopping test, the best point and the history. */
@NullMarked
package org.tandemopt.internal.method;

import org.jspecify.annotations.NullMarked;
