/**
 * Which path takes the next fragment, and how long that is. A {@link io.tocl.rail.stripe.Gauge} learns what a path
 * delivers, and a {@link io.tocl.rail.stripe.Striper} shares out the bytes. There is no I/O and no clock here, and each
 * object is guarded by its owner.
 */
@NullMarked
package io.tocl.rail.stripe;

import org.jspecify.annotations.NullMarked;
