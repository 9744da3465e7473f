/** Finds the oldest message for a receive, or the oldest receive for a message, at a cost that does not grow. */
@NullMarked
package io.tocl.runtime.matching;

import org.jspecify.annotations.NullMarked;
