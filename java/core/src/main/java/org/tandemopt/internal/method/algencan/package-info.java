/** The safeguarded augmented Lagrangian method of Andreani, Birgin, Martínez and Schuverdt. */
@NullMarked
package org.tandemopt.internal.method.algencan;

import org.jspecify.annotations.NullMarked;
