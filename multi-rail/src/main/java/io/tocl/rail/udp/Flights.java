package io.tocl.rail.udp;

/** What was sent under each serial, from the oldest whose fate is open. Serials start at 1 and are never used again. */
final class Flights {
    static final int MAX_SPAN = 8192;

    private static final int MIN_SPAN = 16;
    private static final int OFFSET = 0;
    private static final int SENT_NS = 1;
    private static final int BYTES = 2;
    private static final int WORDS = 3;
    private static final int SETTLED = -1;

    private long[] ring = new long[MIN_SPAN * WORDS];
    private int mask = MIN_SPAN - 1;
    private long oldest = 1;
    private long next = 1;
    private int carrying;

    long oldest() {
        return oldest;
    }

    long next() {
        return next;
    }

    boolean isEmpty() {
        return oldest == next;
    }

    boolean isFull() {
        return next - oldest == MAX_SPAN;
    }

    /** Returns how many of the open ones carry bytes of the stream. */
    int carrying() {
        return carrying;
    }

    /** Notes a datagram, unless {@link #isFull}, and returns its serial. A ping has no bytes. */
    long add(long offset, int bytes, long nowNs) {
        if (next - oldest > mask) {
            grow();
        }
        int slot = slot(next);
        ring[slot + OFFSET] = offset;
        ring[slot + SENT_NS] = nowNs;
        ring[slot + BYTES] = bytes;
        carrying += bytes > 0 ? 1 : 0;
        return next++;
    }

    boolean isOpen(long serial) {
        return serial >= oldest && bytes(serial) != SETTLED;
    }

    long offset(long serial) {
        return ring[slot(serial) + OFFSET];
    }

    long sentNs(long serial) {
        return ring[slot(serial) + SENT_NS];
    }

    int bytes(long serial) {
        return (int) ring[slot(serial) + BYTES];
    }

    /** Forgets an open one, which has arrived or is lost. */
    void settle(long serial) {
        carrying -= bytes(serial) > 0 ? 1 : 0;
        ring[slot(serial) + BYTES] = SETTLED;
        while (oldest < next && bytes(oldest) == SETTLED) {
            oldest++;
        }
    }

    boolean canShrink() {
        return isEmpty() && mask >= MIN_SPAN;
    }

    void shrink() {
        ring = new long[MIN_SPAN * WORDS];
        mask = MIN_SPAN - 1;
    }

    private int slot(long serial) {
        return ((int) serial & mask) * WORDS;
    }

    private void grow() {
        long[] wider = new long[2 * ring.length];
        int widerMask = 2 * mask + 1;
        for (long serial = oldest; serial < next; serial++) {
            System.arraycopy(ring, slot(serial), wider, ((int) serial & widerMask) * WORDS, WORDS);
        }
        ring = wider;
        mask = widerMask;
    }
}
