/** TODO. */
@NullMarked
package io.tocl.window;

import org.jspecify.annotations.NullMarked;
