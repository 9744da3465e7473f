/**
 * The {@code aeron} rail, after the model of GM: one port for all peers, and reliable. A {@link
 * io.tocl.rail.aeron.Greeting} proves the secret in plain datagrams. Only then does a path get its Aeron publication and
 * subscription, from a {@link io.tocl.rail.aeron.Driver} in this process or in another.
 */
@NullMarked
package io.tocl.rail.aeron;

import org.jspecify.annotations.NullMarked;
