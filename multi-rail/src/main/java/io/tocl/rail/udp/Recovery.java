package io.tocl.rail.udp;

import static io.tocl.rail.udp.Format.PAYLOAD;
import static io.tocl.rail.udp.Format.WINDOW_SERIALS;

import java.nio.ByteBuffer;

/**
 * Learns from acknowledgements what became of each datagram. One is lost only when a later one has arrived. Silence
 * leads to a ping and never to a repeat, so a process that pauses is not sent everything twice.
 */
final class Recovery {
    private static final long MAX_TIMEOUT_NS = 200_000_000;
    private static final long SHRINK_AFTER_NS = 1_000_000_000;

    /**
     * Linux grants twice the buffer that it reports, and charges up to twice a datagram's length and some overhead
     * against that. Short datagrams may be charged like full Ethernet frames.
     */
    private static final int MIN_CHARGE_BYTES = 1472;

    private static final int OVERHEAD_BYTES = 256;

    final Flights flights = new Flights();
    final Congestion congestion = new Congestion();
    final PathMtu mtu;

    private final Backlog backlog;
    private final RoundTrip roundTrip;
    private final int capacityBytes;
    /** The newest serial that is known to have arrived. */
    private long newest;
    /** The bits have told about all up to here. */
    private long judged;

    private int disorder;
    /** Since when an answer is awaited, or nothing has been in flight. */
    private long quietNs;

    private int timeouts;

    Recovery(Backlog backlog, PathMtu mtu, int capacityBytes, long nowNs) {
        this.backlog = backlog;
        this.mtu = mtu;
        this.capacityBytes = capacityBytes;
        roundTrip = new RoundTrip(nowNs);
        quietNs = nowNs;
    }

    long newest() {
        return newest;
    }

    /** Returns how many datagrams the other side's socket holds while nobody reads it. */
    int capacity() {
        int chargeBytes = Math.max(MIN_CHARGE_BYTES, mtu.bytes()) + OVERHEAD_BYTES;
        return Math.clamp(capacityBytes / chargeBytes, 1, Flights.MAX_SPAN / 2);
    }

    int window() {
        return Math.min(congestion.window(), capacity());
    }

    /** Notes a datagram that leaves, and returns its serial. */
    long launch(long offset, int bytes, long nowNs) {
        if (flights.isFull()) {
            lose(flights.oldest(), nowNs);
        } else if (flights.isEmpty()) {
            quietNs = nowNs;
        }
        return flights.add(offset, bytes, nowNs);
    }

    /** Takes what any datagram says: the newest serial that has arrived, and how much of the stream. */
    void onProgress(long serial, long received, long nowNs) {
        if (serial > newest) {
            newest = serial;
            quietNs = nowNs;
            timeouts = 0;
            if (flights.isOpen(serial)) {
                long sampleNs = nowNs - flights.sentNs(serial);
                roundTrip.add(sampleNs, nowNs);
                congestion.onSample(serial, sampleNs, roundTrip.baseNs(), flights.next());
            }
        }
        if (received > backlog.acknowledged()) {
            backlog.acknowledge(received);
            int before = flights.carrying();
            for (long each = flights.oldest(); each <= serial && isCovered(each); each = flights.oldest()) {
                arrive(each, nowNs);
            }
            congestion.onArrived(before - flights.carrying(), capacity());
        }
    }

    /** Takes the rest of an acknowledgement, whose newest serial is {@code serial}. */
    void onBits(long serial, ByteBuffer datagram, int at, long nowNs) {
        int before = flights.carrying();
        for (long each = flights.oldest(); each <= serial; each++) {
            if (flights.isOpen(each)
                    && (isCovered(each) || (serial - each < WINDOW_SERIALS && Arrivals.isTold(datagram, at, each)))) {
                arrive(each, nowNs);
            }
        }
        congestion.onArrived(before - flights.carrying(), capacity());
        if (serial >= judged) {
            judged = serial;
            disorder = Math.clamp(datagram.getInt(at + Format.DISORDER), 0, WINDOW_SERIALS);
        }
        findLosses(nowNs);
    }

    /** Lets time pass, and returns whether a ping is due. */
    boolean advance(long nowNs) {
        findLosses(nowNs);
        if (flights.canShrink() && nowNs - quietNs >= SHRINK_AFTER_NS) {
            flights.shrink();
        }
        if (flights.isEmpty() || nowNs - quietNs < timeoutNs()) {
            return false;
        }
        quietNs = nowNs;
        timeouts++;
        return true;
    }

    /** Returns the sooner of a time and when {@link #advance} is due. */
    long deadlineNs(long latestNs) {
        long dueNs;
        if (flights.isEmpty()) {
            dueNs = flights.canShrink() ? quietNs + SHRINK_AFTER_NS : latestNs;
        } else if (flights.oldest() < judged) {
            dueNs = flights.sentNs(flights.oldest()) + roundTrip.overtakenNs();
        } else {
            dueNs = quietNs + timeoutNs();
        }
        return dueNs - latestNs < 0 ? dueNs : latestNs;
    }

    private long timeoutNs() {
        long firstNs = roundTrip.timeoutNs();
        // The second ping comes as soon as the first, since one lost ping is no sign of a dead path.
        return Math.max(firstNs, Math.min(firstNs << Math.clamp(timeouts - 1L, 0, 10), MAX_TIMEOUT_NS));
    }

    private boolean isCovered(long serial) {
        return flights.bytes(serial) > 0 && flights.offset(serial) + flights.bytes(serial) <= backlog.acknowledged();
    }

    private void findLosses(long nowNs) {
        for (long each = flights.oldest(); each < judged; each = flights.oldest()) {
            if (judged - each <= 2L * disorder && nowNs - flights.sentNs(each) < roundTrip.overtakenNs()) {
                return;
            }
            lose(each, nowNs);
        }
    }

    private void arrive(long serial, long nowNs) {
        int bytes = flights.bytes(serial);
        if (bytes == 0) {
            int before = mtu.bytes();
            mtu.onPingSettled(serial, true, nowNs);
            if (mtu.bytes() > before) {
                congestion.onLonger(before, mtu.bytes());
            }
        } else {
            mtu.onDataArrived(PAYLOAD + bytes);
        }
        flights.settle(serial);
    }

    private void lose(long serial, long nowNs) {
        int bytes = flights.bytes(serial);
        if (bytes == 0) {
            mtu.onPingSettled(serial, false, nowNs);
        } else {
            backlog.repeat(flights.offset(serial), bytes);
            congestion.onLost(serial, flights.next());
            mtu.onDataLost(PAYLOAD + bytes, serial, flights.next());
        }
        flights.settle(serial);
    }
}
