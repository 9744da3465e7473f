/**
 * The {@code tcp} rail, after the model of VIA: a connection is made on first use, and a body is read straight into the
 * memory that waits for it.
 */
@NullMarked
package io.tocl.rail.tcp;

import org.jspecify.annotations.NullMarked;
