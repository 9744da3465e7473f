package io.tocl.rail.aeron;

import io.aeron.ExclusivePublication;
import io.aeron.Publication;
import io.aeron.logbuffer.BufferClaim;
import io.aeron.protocol.DataHeaderFlyweight;
import io.tocl.rail.Path;
import io.tocl.spi.Span;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * Copies frames into a publication's log and has the driver send them. It is writable only while the longest frame
 * fits, so nothing is ever left over. Any thread may call.
 */
final class FrameWriter {
    private final AeronRail rail;
    private final Driver driver;
    private final ExclusivePublication publication;
    private final BufferClaim claim = new BufferClaim();
    private final TermViews terms = new TermViews();
    private final int pieceBytes;
    private final int roomBytes;
    private volatile boolean blocked;
    private volatile @Nullable String failure;

    FrameWriter(AeronRail rail, ExclusivePublication publication) {
        this.rail = rail;
        this.publication = publication;
        driver = rail.driver;
        pieceBytes = publication.maxPayloadLength();
        // One piece more for the padding at the end of a term.
        roomBytes =
                (Math.ceilDiv(Path.MAX_HEAD_BYTES, pieceBytes) + 1) * (pieceBytes + DataHeaderFlyweight.HEADER_LENGTH);
    }

    boolean isBlocked() {
        return blocked;
    }

    /** Returns why nothing more can be written, or null. */
    @Nullable
    String failure() {
        return failure;
    }

    /** Only the polling thread may call without the lock. */
    boolean hasRoom() {
        return publication.availableWindow() >= roomBytes;
    }

    /** Sends a frame that goes on after its lead with {@code body} or, if that is null, with {@code rest}. */
    void send(MemorySegment lead, int leadBytes, MemorySegment rest, @Nullable Span body, long offset, int bytes) {
        driver.lock.lock();
        try {
            if (failure == null) {
                long before = publication.position();
                write(lead, leadBytes, rest, body, offset, bytes);
                driver.pump();
                if (failure == null) {
                    rail.context.sentBytes().addAndGet(publication.position() - before);
                    blocked = !hasRoom();
                }
                rail.onSent(blocked);
            }
        } finally {
            driver.lock.unlock();
        }
    }

    /** Returns whether it was blocked and now has room. Only the polling thread calls. */
    boolean resume() {
        if (!blocked || !hasRoom()) {
            return false;
        }
        blocked = false;
        return true;
    }

    /** Drops all further frames, and returns the position at which the stream ends. */
    long close() {
        driver.lock.lock();
        try {
            failure = "closed";
            return Math.max(0, publication.position());
        } finally {
            driver.lock.unlock();
        }
    }

    private void write(
            MemorySegment lead, int leadBytes, MemorySegment rest, @Nullable Span body, long offset, int bytes) {
        long lengths = body == null ? FrameReader.lengths(leadBytes + bytes, 0) : FrameReader.lengths(leadBytes, bytes);
        int done = 0;
        int ahead = leadBytes;
        do {
            int step = Math.min(bytes - done, pieceBytes - ahead);
            if (!claim(ahead + step)) {
                return;
            }
            MemorySegment term = terms.of(claim.buffer());
            long at = (long) claim.buffer().wrapAdjustment() + claim.offset();
            try {
                MemorySegment.copy(lead, 0, term, at, ahead);
                if (body == null) {
                    MemorySegment.copy(rest, offset + done, term, at + ahead, step);
                } else {
                    body.read(offset + done, term, at + ahead, step);
                }
            } catch (RuntimeException e) {
                claim.abort();
                if (done > 0) {
                    fail("the memory of a frame was closed while it was being sent");
                }
                throw e;
            }
            claim.reservedValue(done == 0 ? lengths : 0).commit();
            done += step;
            ahead = 0;
        } while (done < bytes);
    }

    private boolean claim(int bytes) {
        long result = publication.tryClaim(bytes, claim);
        if (result == Publication.ADMIN_ACTION) { // a term was full
            result = publication.tryClaim(bytes, claim);
        }
        if (result < 0) {
            fail("Aeron takes no more (" + Publication.errorString(result) + ")");
        }
        return result >= 0;
    }

    private void fail(String why) {
        failure = why;
        rail.onSent(true);
    }
}
