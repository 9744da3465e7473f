/** Programs to copy. They use the public API alone. */
@NullMarked
package io.tocl.samples;

import org.jspecify.annotations.NullMarked;
