/**
 * The {@code udp} rail, after the model of Ethernet: datagrams that may be lost, repeated or reordered. A {@link
 * io.tocl.rail.udp.Session} makes frames reliable over them, with no socket and no clock. A {@link
 * io.tocl.rail.udp.UdpPath} gives it both.
 */
@NullMarked
package io.tocl.rail.udp;

import org.jspecify.annotations.NullMarked;
