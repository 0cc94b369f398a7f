/** Models of any size, for the demonstration and the benchmarks. Not part of the public API. */
@NullMarked
package org.tandemopt.model.gallery;

import org.jspecify.annotations.NullMarked;
