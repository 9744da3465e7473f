package io.tocl.runtime.mail;

import static io.tocl.spi.Outgoing.ANY_RAIL;

/**
 * How a message is to be sent.
 *
 * @param blocking whether its sender waits in the call
 * @param confirmed whether it ends only once a receive has taken it
 * @param rail the rail that it is pinned to, if any
 */
record Manner(boolean blocking, boolean confirmed, int rail) {
    static final Manner BLOCKING = new Manner(true, false, ANY_RAIL);
    static final Manner ASYNC = new Manner(false, false, ANY_RAIL);
    static final Manner CONFIRMED = new Manner(true, true, ANY_RAIL);
    static final Manner CONFIRMED_ASYNC = new Manner(false, true, ANY_RAIL);
}
