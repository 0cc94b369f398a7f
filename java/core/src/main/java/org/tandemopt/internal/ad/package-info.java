/**
 * Expressions and their exact sparse first and second derivatives. {@link
 * org.tandemopt.internal.ad.ExpressionCompiler} is the way in; docs/derivatives.md has the design.
 */
@NullMarked
package org.tandemopt.internal.ad;

import org.jspecify.annotations.NullMarked;
