/** TODO. */
@NullMarked
package io.tocl.durable;

import org.jspecify.annotations.NullMarked;
