/** Problems, options and solutions: the vocabulary that every other package shares. */
@NullMarked
package org.tandemopt;

import org.jspecify.annotations.NullMarked;
