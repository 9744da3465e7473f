/**
 * The {@code tcp} rail, after the model of VIA: a connection is made on first use, and a body is read straight into the
 * memory that waits for it. It is the one kind that can run under TLS.
 */
@NullMarked
package io.tocl.rail.tcp;

import org.jspecify.annotations.NullMarked;
