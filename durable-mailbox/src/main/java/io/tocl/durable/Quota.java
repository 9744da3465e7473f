package io.tocl.durable;

import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import java.util.concurrent.locks.Condition;

/** How much of its folder's quota a store has taken, and the wait for more. The store's lock guards it. */
final class Quota {
    private static final int MOST_SEGMENT_BYTES = 32 << 20;
    private static final int LEAST_SEGMENTS = 8;

    private final Segments segments;
    private final long limitBytes;
    private final long waitNs;
    private final Condition room;
    private long usedBytes;

    Quota(Segments segments, DurableOptions options, Condition room) {
        this.segments = segments;
        this.room = room;
        limitBytes = options.quotaBytes();
        waitNs = Background.nanos(options.quotaWait());
        usedBytes = segments.all().stream().mapToLong(Segment::bytes).sum();
    }

    /** Returns the size at which a segment is full. */
    int segmentBytes() {
        return (int) Math.min(MOST_SEGMENT_BYTES, limitBytes / LEAST_SEGMENTS);
    }

    boolean hasRoomFor(long bytes) {
        return usedBytes + bytes <= limitBytes;
    }

    /** Tells whether little is taken besides so many bytes. */
    boolean isMostly(long bytes) {
        return usedBytes - bytes <= limitBytes / LEAST_SEGMENTS;
    }

    void take(long bytes) {
        usedBytes += bytes;
    }

    void release(long bytes) {
        usedBytes -= bytes;
        wakeAll();
    }

    void wakeAll() {
        room.signalAll();
    }

    /** Returns how long a message may wait for room, and throws if it can never fit. */
    long patienceNs(long bytes) {
        if (bytes > limitBytes) {
            throw new ToclException("a message that takes " + bytes + " bytes can never fit the quota of " + limitBytes
                    + " bytes of " + segments.identity + "; raise it with DurableOptions.withQuota");
        }
        return waitNs;
    }

    /** Waits for a change, and returns the time that is left then. Throws if none is left now. */
    @SuppressWarnings("WaitNotInLoop") // the store has the loop, since it tries to make room in each round
    long await(long leftNs) throws InterruptedException {
        if (leftNs <= 0) {
            throw new ToclTimeoutException(segments.identity + " has reached its quota of " + limitBytes + " bytes in "
                    + Text.quote(segments.folder) + "; let the receiver take and acknowledge its mail, or raise the"
                    + " quota with DurableOptions.withQuota");
        }
        return room.awaitNanos(leftNs);
    }
}
