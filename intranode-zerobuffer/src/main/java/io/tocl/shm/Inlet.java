package io.tocl.shm;

import io.tocl.os.Mapping;
import io.tocl.spi.Batch;
import io.tocl.spi.Block;
import io.tocl.spi.LinkListener;
import java.util.function.Consumer;

/** All that one link reads: the other side's ring, and how much of it to take at a time. For the polling thread. */
final class Inlet {
    private static final int STREAM_RECORDS = 4;
    private static final int TRICKLE_RECORDS = 12;
    private static final long HOLD_OFF_NS = 4_000;

    private final Host host;
    private final long peer;
    private final Mapping mapping;
    private final RingReader ring;
    private final LinkListener listener;
    private final Consumer<RingReader> others;
    /** Its tail is read without the link's lock, as a guess. */
    private final Outlet outlet;

    private final Batch batch = new Batch();

    private boolean flowing;
    private boolean holdingOff;
    private long holdOffEndNs;
    private int trickled;
    private long trickleNs;
    private long writtenAtTrickle;
    private boolean asleep;

    /**
     * Takes over the mapping of a ring.
     *
     * @param others takes the records that are about an offer or the stage
     */
    Inlet(Host host, long peer, Mapping mapping, LinkListener listener, Outlet outlet, Consumer<RingReader> others) {
        this.host = host;
        this.peer = peer;
        this.mapping = mapping;
        this.listener = listener;
        this.others = others;
        this.outlet = outlet;
        try {
            ring = new RingReader(mapping.memory());
        } catch (IllegalStateException noRing) {
            mapping.close();
            throw noRing;
        }
    }

    /** Reads some records, and tells whether it did. Unless it is {@code urgent}, it may leave some for a moment. */
    boolean read(boolean urgent) {
        if (asleep) {
            asleep = false;
            ring.announceWaking();
        }
        if (holdingOff) {
            if (System.nanoTime() - holdOffEndNs < 0 && !urgent) {
                return false;
            }
            holdingOff = false;
        }
        if (!ring.next()) {
            flowing = false;
            return false;
        }
        // After a pause, take one record only: a look at the next costs a cache miss while somebody waits for this.
        int limit = flowing ? Batch.MAX_MESSAGES : 1;
        int count = 0;
        flowing = true;
        int kind;
        do {
            kind = ring.kind();
            count += take(kind, limit - count);
            ring.consume();
        } while (count < limit && kind <= Kind.LOAN && ring.next());
        if (kind == Kind.MESSAGE && (count >= STREAM_RECORDS ? count < limit : isTrickleOfStream(count))) {
            // A reader on the heels of a stream takes each cache line from the writer while that is still filling it.
            holdingOff = true;
            holdOffEndNs = System.nanoTime() + HOLD_OFF_NS;
        }
        if (ring.publishHead(kind == Kind.CHUNK || kind == Kind.PUSH || kind == Kind.STAGED)) {
            ringBell();
        }
        return true;
    }

    /** Asks for the doorbell at the next record. Returns false if one is here already. */
    boolean announceSleep() {
        asleep = true;
        return ring.announceSleep();
    }

    /** Wakes the other side. */
    void ringBell() {
        listener.lock().lock();
        try {
            outlet.ringBell();
        } finally {
            listener.lock().unlock();
        }
    }

    /** Unmaps the ring. No call may follow, nor be under way. */
    void close() {
        mapping.close();
    }

    /** Tells whether messages come one by one, yet in quick succession and without waiting for answers. */
    private boolean isTrickleOfStream(int count) {
        trickled += count;
        if (trickled < TRICKLE_RECORDS) {
            return false;
        }
        trickled = 0;
        long written = outlet.tail();
        if (written != writtenAtTrickle) {
            writtenAtTrickle = written;
            return false;
        }
        long sinceNs = trickleNs;
        trickleNs = System.nanoTime();
        return trickleNs - sinceNs < HOLD_OFF_NS;
    }

    /** Hands on the record and perhaps some more, and returns how many. */
    private int take(int kind, int limit) {
        if (kind == Kind.LOAN) {
            acceptLoan();
        } else if (kind == Kind.SHARE) {
            acceptShare();
        } else if (kind != Kind.MESSAGE) {
            others.accept(ring);
        } else {
            if (limit > 1 && ring.payloadBytes() <= Batch.MAX_MESSAGE_BYTES) {
                ring.gather(batch, limit);
                if (batch.size() > 1) {
                    listener.onBatch(ring.source(), ring.target(), ring.memory(), batch);
                    return batch.size();
                }
            }
            listener.onMessage(
                    ring.source(), ring.target(), ring.tag(), ring.memory(), ring.payloadOffset(), ring.payloadBytes());
        }
        return 1;
    }

    private void acceptShare() {
        Block block = Share.accept(ring, host.regions(), peer);
        Host.add(host.loansReceived(), 1);
        listener.onBlock(ring.source(), ring.target(), ring.tag(), block, ring.word(2));
    }

    private void acceptLoan() {
        Region region = host.regions().find(ring.word(0), ring.word(1), peer);
        long length = ring.word(3);
        if (length < 0 || length > region.bufferBytes) {
            throw new IllegalStateException("it sent a loan that is longer than its buffer");
        }
        Block block = region.accept(ring.word(2), peer);
        Host.add(host.loansReceived(), 1);
        listener.onBlock(ring.source(), ring.target(), ring.tag(), block, length);
    }
}
