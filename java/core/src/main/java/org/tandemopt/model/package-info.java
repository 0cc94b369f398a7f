/** The modelling API: write a {@link org.tandemopt.model.Model} as formulas, and Tandem derives exact sparse derivatives. */
@NullMarked
package org.tandemopt.model;

import org.jspecify.annotations.NullMarked;
