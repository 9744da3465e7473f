package io.tocl.shm;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/**
 * Small messages that found the ring full, in private memory and in the layout of a {@link Ring}'s records. Thousands
 * of virtual threads fill a ring at once, and to park each of them for room would halve their rate. The link's lock
 * guards it.
 */
final class Overflow implements Detour {
    static final int MAX_PAYLOAD_BYTES = 1024;

    private static final int BYTES = 1 << 20;

    private final Arena arena = Arena.ofShared();
    /** The last record may run past the end, so that none is ever split. */
    private final MemorySegment memory =
            arena.allocate((long) BYTES + Ring.recordBytes(MAX_PAYLOAD_BYTES), Ring.ALIGNMENT);

    private long head;
    private long tail;
    private int claimed;

    boolean isEmpty() {
        return head == tail;
    }

    @Override
    public MemorySegment memory() {
        return memory;
    }

    @Override
    public long claim(int payloadBytes) {
        claimed = payloadBytes;
        return tail - head + Ring.recordBytes(payloadBytes) > BYTES ? -1 : tail % BYTES + Ring.PAYLOAD;
    }

    @Override
    public void commit(long source, long target, int tag) {
        long at = tail % BYTES;
        Words.set(memory, at, Ring.firstWord(Kind.MESSAGE, claimed, tag));
        Words.set(memory, at + Ring.SOURCE, source);
        Words.set(memory, at + Ring.TARGET, target);
        tail += Ring.recordBytes(claimed);
    }

    /** Moves messages to the ring until one of the two runs out, and tells whether the reader needs the doorbell. */
    boolean moveTo(RingWriter ring) {
        boolean sleeps = false;
        while (!isEmpty()) {
            long at = head % BYTES;
            long word = Words.get(memory, at);
            int bytes = Ring.payloadBytes(word);
            long place = ring.claim(bytes);
            if (place < 0) {
                break;
            }
            MemorySegment.copy(memory, at + Ring.PAYLOAD, ring.memory(), place, bytes);
            long source = Words.get(memory, at + Ring.SOURCE);
            sleeps |= ring.commit(Kind.MESSAGE, source, Words.get(memory, at + Ring.TARGET), (int) word);
            head += Ring.recordBytes(bytes);
        }
        return sleeps;
    }

    void close() {
        arena.close();
    }
}
