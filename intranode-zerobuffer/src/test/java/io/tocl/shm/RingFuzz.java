package io.tocl.shm;

import io.tocl.spi.Batch;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Objects;

/** Any bytes as the records of a ring. The reader's own accesses are unchecked, so what it points at is checked here. */
public final class RingFuzz {
    private static final int CAPACITY = 1024;

    private RingFuzz() {}

    public static void fuzzerTestOneInput(byte[] input) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment memory = arena.allocate(Ring.RECORDS + CAPACITY, 128);
            var _ = new RingWriter(memory, 1, 1);
            MemorySegment.copy(MemorySegment.ofArray(input), 0, memory, Ring.RECORDS, Math.min(input.length, CAPACITY));
            read(new RingReader(memory));
        } catch (IllegalStateException _) {
            // The one refusal that is allowed: it drops the peer.
        }
    }

    private static void read(RingReader ring) {
        Batch batch = new Batch();
        for (int records = 0; records < 100 && ring.next(); records++) {
            checkInside(ring.payloadOffset(), ring.payloadBytes());
            if (ring.kind() == Kind.MESSAGE) {
                ring.gather(batch, Batch.MAX_MESSAGES);
                for (int i = 0; i < batch.size(); i++) {
                    checkInside(batch.offset(i), batch.length(i));
                }
            } else if (ring.kind() == Kind.LOAN) {
                var _ = ring.word(3);
            }
            ring.consume();
        }
    }

    private static void checkInside(long offset, long bytes) {
        Objects.checkFromIndexSize(offset - Ring.RECORDS, bytes, CAPACITY);
    }
}
