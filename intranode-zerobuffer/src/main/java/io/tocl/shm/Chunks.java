package io.tocl.shm;

import io.tocl.os.Alarm;
import io.tocl.spi.Span;
import io.tocl.spi.SpinLock;
import java.lang.foreign.MemorySegment;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Copies long messages to the other side in chunks: through a {@link Stage} that it keeps while there is use for it, or
 * else through the ring. While it has a stage, a message that is too long for the ring can also go whole, as one chunk.
 * The link's lock guards it.
 */
final class Chunks implements Detour {
    private static final int USUAL_BYTES = 16 * 1024;
    private static final int MAX_BYTES = 128 * 1024;

    /** About what is copied in the time that a pull takes to come. */
    private static final int PUSHED_BYTES = 24 * 1024;

    /** A stage is given back when it has not been used between two looks, this far apart. */
    private static final long STAGE_IDLE_NS = 1_000_000_000;

    private final Host host;
    private final long peer;
    private final Outlet outlet;
    private final Alarm stageReview;
    private @Nullable Stage stage;

    // The open claim for a whole message: its record's payload in the ring, and its place in the stage.
    private long claimedRecord;
    private long claimedAt;
    private int claimedBytes;

    Chunks(Host host, long peer, Outlet outlet, SpinLock lock) {
        this.host = host;
        this.peer = peer;
        this.outlet = outlet;
        stageReview = host.poller().alarm(() -> reviewStage(lock));
    }

    /** Tells whether it takes whole messages now. */
    boolean takesWhole() {
        return stage != null && stage.isMapped();
    }

    @Override
    public long claim(int payloadBytes) {
        claimedBytes = payloadBytes;
        claimedAt = findPlace(Objects.requireNonNull(stage), payloadBytes);
        claimedRecord = claimedAt < 0 ? -1 : outlet.claim(2 * Long.BYTES);
        return claimedRecord < 0 ? -1 : claimedAt;
    }

    @Override
    public MemorySegment memory() {
        return Objects.requireNonNull(stage).memory();
    }

    @Override
    public void commit(long source, long target, int tag) {
        Words.set(outlet.memory(), claimedRecord, claimedAt);
        Words.set(outlet.memory(), claimedRecord + Long.BYTES, claimedBytes);
        outlet.commit(Kind.STAGED, source, target, tag);
        Objects.requireNonNull(stage).occupy(claimedBytes, outlet.tail());
    }

    /**
     * Writes the chunk at {@code offset} while the pull is on its way, and returns its length; or -1 if it has to wait
     * for the pull. The last one always does, so that the offer can still be withdrawn.
     */
    int push(long ticket, Span data, long offset) {
        return stage != null
                        && needsStage(data)
                        && offset < PUSHED_BYTES
                        && offset + chunkBytes(data.length()) < data.length()
                ? writeToStage(stage, Kind.PUSH, ticket, data, offset)
                : -1;
    }

    /** Makes the stage if a pulled message needs it, and there is memory. */
    void prepareFor(Span data) {
        if (stage == null && needsStage(data)) {
            stage = Stage.create(host, peer);
            stageReview.ringIn(STAGE_IDLE_NS);
        }
    }

    /** Writes the chunk that starts at {@code offset}, and returns its length, or -1 if there is no room. */
    int write(long ticket, Span data, long offset) {
        return stage == null || !needsStage(data)
                ? writeToRing(ticket, data, offset)
                : writeToStage(stage, Kind.CHUNK, ticket, data, offset);
    }

    void close() {
        stageReview.cancel();
        if (stage != null) {
            stage.close();
            stage = null;
        }
    }

    private int writeToRing(long ticket, Span data, long offset) {
        int bytes = (int) Math.min(data.length() - offset, Outlet.MAX_PAYLOAD_BYTES);
        long at = outlet.claim(bytes);
        if (at < 0) {
            return -1;
        }
        host.copier().copy(data, offset, outlet.memory(), at, bytes);
        outlet.commit(Kind.INLINE_CHUNK, ticket, 0, 0);
        return bytes;
    }

    private int writeToStage(Stage to, int kind, long ticket, Span data, long offset) {
        int bytes = (int) Math.min(data.length() - offset, chunkBytes(data.length()));
        long at = findPlace(to, bytes);
        if (at < 0 || outlet.claim(0) < 0) {
            return -1;
        }
        host.copier().copy(data, offset, to.memory(), at, bytes);
        outlet.commit(kind, ticket, at, bytes);
        to.occupy(bytes, outlet.tail());
        return bytes;
    }

    private long findPlace(Stage in, int bytes) {
        if (in.find(bytes) < 0) {
            long head = outlet.head();
            in.free(head);
            if (in.find(bytes) < 0) {
                outlet.awaitReader(head);
            }
        }
        return in.find(bytes);
    }

    private void reviewStage(SpinLock lock) {
        lock.lock();
        try {
            if (stage != null && stage.hasRested(outlet.head())) {
                close();
                outlet.note(Kind.STAGE_GONE, 0, 0);
            } else if (stage != null) {
                stageReview.ringIn(STAGE_IDLE_NS);
            }
        } finally {
            lock.unlock();
        }
    }

    private static boolean needsStage(Span data) {
        return data.length() > Outlet.MAX_PAYLOAD_BYTES;
    }

    /** The receiver idles during the first chunk and the sender during the last, so there are at least three. */
    private static long chunkBytes(long length) {
        long bytes = Math.clamp(USUAL_BYTES, Math.ceilDiv(length, 8), Math.ceilDiv(length, 3));
        return Math.min((bytes + 63) & -64, MAX_BYTES);
    }
}
