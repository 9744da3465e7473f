package io.tocl.failures;

import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Pieces;
import io.tocl.Transfer;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Lengths and offsets around the limits of 32 bits, between hosts. */
class HugeMessageTest {
    /** No power of two, so that an offset that wraps finds other bytes. */
    private static final int PIECE_BYTES = 16 * MIB + 24;

    @RegisterExtension
    final Cluster cluster = new Cluster();

    @Test
    void theyArriveIntact() throws Exception {
        List<Mailbox> pair = cluster.mailboxes(Route.OTHER_HOST, 2);
        MemorySegment piece = nativePayload(1, PIECE_BYTES + 2);
        try (Arena arena = Arena.ofShared()) {
            MemorySegment into = arena.allocate((1L << 32) + 1);
            int shift = 0;
            for (long size : List.of((1L << 31) - 1, 1L << 31, (1L << 32) + 1)) {
                List<MemorySegment> pieces = new ArrayList<>();
                for (long at = 0; at < size; at += PIECE_BYTES) {
                    pieces.add(piece.asSlice(shift, Math.min(PIECE_BYTES, size - at)));
                }
                shift++; // so that nothing that the last message has left can pass

                Transfer<Void> send = pair.getFirst().sendAsync(pair.getLast().address(), TAG, Pieces.of(pieces));
                assertThat(pair.getLast().receiveInto(Address.ANY, TAG, into).length())
                        .isEqualTo(size);
                send.await(PATIENCE);

                for (int i = 0; i < pieces.size(); i++) {
                    MemorySegment sent = pieces.get(i);
                    assertThat(into.asSlice((long) i * PIECE_BYTES, sent.byteSize())
                                    .mismatch(sent))
                            .as("the first wrong byte in piece %d of %d bytes", i, size)
                            .isEqualTo(-1);
                }
            }
        }
    }
}
