package io.tocl.rail.udp;

import static io.tocl.rail.udp.Format.ACK_DELAY_NS;
import static io.tocl.rail.udp.Format.BITS;
import static io.tocl.rail.udp.Format.DISORDER;
import static io.tocl.rail.udp.Format.NEWEST;
import static io.tocl.rail.udp.Format.RECEIVED;
import static io.tocl.rail.udp.Format.WINDOW_SERIALS;

import java.nio.ByteBuffer;

/** Which serials have arrived, and when the other side is to be told. */
final class Arrivals {
    /** Each serial is in several acknowledgements, so losing one of those costs nothing. */
    private static final int MAX_UNTOLD = WINDOW_SERIALS / 4;

    /** Disorder that was seen is forgotten by half within so many serials. */
    private static final int DISORDER_HALF_LIFE = 4096;

    private final long[] bits = new long[WINDOW_SERIALS / Long.SIZE];
    private long newest;
    /** By how many serials datagrams have lately been overtaken. */
    private int disorder;

    private int untold;
    private long dueNs;
    /** Whether there is news that only the bits can tell. */
    private boolean bitsOwed;

    long newest() {
        return newest;
    }

    /** Tells whether a datagram has come before, or is too late to say. */
    boolean isStale(long serial) {
        return serial <= newest && (newest - serial >= WINDOW_SERIALS || (bits[word(serial)] & 1L << serial) != 0);
    }

    /** Notes a serial that is not stale. */
    void add(long serial, long nowNs) {
        if (serial != newest + 1) {
            bitsOwed = true;
            disorder = (int) Math.max(disorder, newest - serial);
            for (long skipped = Math.max(newest + 1, serial - WINDOW_SERIALS); skipped < serial; skipped++) {
                bits[word(skipped)] &= ~(1L << skipped);
            }
        } else if (serial % DISORDER_HALF_LIFE == 0) {
            disorder /= 2;
        }
        bits[word(serial)] |= 1L << serial;
        newest = Math.max(newest, serial);
        if (untold++ == 0) {
            dueNs = nowNs + ACK_DELAY_NS;
        }
    }

    /** Has an acknowledgement sent without delay. */
    void hurry() {
        bitsOwed = true;
    }

    boolean isDue(long nowNs) {
        return bitsOwed || untold >= MAX_UNTOLD || (untold > 0 && nowNs - dueNs >= 0);
    }

    /** Returns the sooner of a time and that of the next acknowledgement. */
    long deadlineNs(long latestNs) {
        return untold > 0 && dueNs - latestNs < 0 ? dueNs : latestNs;
    }

    /** Writes what every datagram says about the other direction. That is all there is to say if nothing is missing. */
    void stamp(ByteBuffer datagram, int at, Receiver receiver) {
        datagram.putInt(at + NEWEST, (int) newest).putInt(at + RECEIVED, (int) receiver.received());
        if (!receiver.hasGaps()) {
            untold = 0;
        }
    }

    /** Writes the rest of an acknowledgement. */
    void tell(ByteBuffer datagram) {
        datagram.putInt(DISORDER, disorder);
        for (int i = 0; i < bits.length; i++) {
            datagram.putLong(BITS + i * Long.BYTES, bits[i]);
        }
        untold = 0;
        bitsOwed = false;
    }

    /** Reads a serial's bit in an acknowledgement. */
    static boolean isTold(ByteBuffer datagram, int at, long serial) {
        return (datagram.getLong(at + BITS + word(serial) * Long.BYTES) & 1L << serial) != 0;
    }

    private static int word(long serial) {
        return ((int) serial & (WINDOW_SERIALS - 1)) / Long.SIZE;
    }
}
