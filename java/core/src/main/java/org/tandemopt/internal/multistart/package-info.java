/** The starts of a multistart and the clustering of its results, on one machine or many. */
@NullMarked
package org.tandemopt.internal.multistart;

import org.jspecify.annotations.NullMarked;
