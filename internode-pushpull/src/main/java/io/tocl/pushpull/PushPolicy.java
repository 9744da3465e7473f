package io.tocl.pushpull;

import io.tocl.rail.stripe.Gauge;
import io.tocl.spi.Link;

/**
 * How much of a message goes ahead of the pull.
 *
 * @param auto whether the lengths follow the measured path; the two given ones then do not count
 * @param firstBytes what travels with the envelope
 * @param secondBytes what follows at once; {@link Long#MAX_VALUE} for all the rest
 * @param masking whether an envelope or a pull leaves before the copying that it does not need
 * @param overlap whether the pull crosses the second push; if not, all that is pushed travels with the envelope
 */
public record PushPolicy(boolean auto, long firstBytes, long secondBytes, boolean masking, boolean overlap) {
    /** The envelope and this much still fit one Ethernet frame. */
    private static final int AUTO_FIRST_BYTES = 1024;

    /** Returns the length up to which a message goes whole. */
    public int wholeLimit() {
        return auto ? Link.MAX_WHOLE_BYTES : (int) Math.min(fixedBytes(), Link.MAX_WHOLE_BYTES);
    }

    /** Returns both pushes together. A path delivers just that much while a pull is on its way. */
    long pushBytes(Gauge path) {
        long bytes = auto ? AUTO_FIRST_BYTES + (long) (path.bytesPerNs() * path.roundTripNs()) : fixedBytes();
        return overlap ? bytes : Math.min(bytes, Link.MAX_WHOLE_BYTES);
    }

    /** Returns the part of {@code pushBytes} that travels with the envelope. */
    int firstBytesOf(long pushBytes) {
        long wanted = !overlap ? pushBytes : auto ? AUTO_FIRST_BYTES : firstBytes;
        return (int) Math.min(Math.min(wanted, pushBytes), Link.MAX_WHOLE_BYTES);
    }

    private long fixedBytes() {
        return firstBytes + Math.min(secondBytes, Long.MAX_VALUE - firstBytes);
    }
}
