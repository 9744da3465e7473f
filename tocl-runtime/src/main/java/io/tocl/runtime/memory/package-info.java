/** The private native memory in which messages wait for a receive. */
@NullMarked
package io.tocl.runtime.memory;

import org.jspecify.annotations.NullMarked;
