/**
 * Not for users: the contracts between the runtime and the paths beneath it. A {@link io.tocl.spi.Link} carries
 * messages to one peer, and reports what arrives to its {@link io.tocl.spi.LinkListener}.
 */
@NullMarked
package io.tocl.spi;

import org.jspecify.annotations.NullMarked;
