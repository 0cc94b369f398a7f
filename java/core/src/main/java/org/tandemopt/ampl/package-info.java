/** AMPL's file formats: problems in .nl files, and answers in .sol files. */
@NullMarked
package org.tandemopt.ampl;

import org.jspecify.annotations.NullMarked;
