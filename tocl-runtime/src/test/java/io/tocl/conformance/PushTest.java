package io.tocl.conformance;

import static io.tocl.testing.Payloads.assertPayload;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Envelope;
import io.tocl.Transfer;
import java.lang.foreign.MemorySegment;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is sent ahead of the pull arrives once, whether the receive was there in time or not. */
class PushTest extends OnEveryRoute {
    private static final int MESSAGES = 12;

    /** Within a host the first is pulled, and the others go whole, several times round the stage. */
    @Test
    void aStreamAroundTheLimitsOfWholeMessagesKeepsItsOrder() throws Exception {
        int[] sizes = new Random(1).ints(300, 0, 70 * 1024).toArray();
        cluster.run(() -> {
            for (int i = 0; i < sizes.length; i++) {
                sender.send(to, TAG, nativePayload(i, sizes[i]));
            }
        });
        MemorySegment into = buffer(70 * 1024);
        for (int i = 0; i < sizes.length; i++) {
            assertThat(receiver.receiveInto(from, TAG, into).length()).isEqualTo(sizes[i]);
            assertPayload(into.asSlice(0, sizes[i]), i, sizes[i]);
        }
        cluster.awaitThreads();
    }

    @ParameterizedTest
    @ValueSource(ints = {16 * 1024 + 1, 64 * 1024 + 1, 100_003})
    void earlyAndLateReceivesInTurn(int size) throws Exception {
        MemorySegment into = buffer(size);
        for (int i = 0; i < MESSAGES; i++) {
            MemorySegment data = nativePayload(i, size);
            Transfer<Envelope> early = i % 2 == 0 ? receiver.receiveIntoAsync(from, TAG, into) : null;
            cluster.run(() -> sender.send(to, TAG, data));
            if (early == null) {
                cluster.awaitThreads(); // the library has pulled it, for want of a receive
            }
            Envelope envelope = early == null ? receiver.receiveInto(from, TAG, into) : early.await(PATIENCE);
            assertThat(envelope.length()).isEqualTo(size);
            assertPayload(into, i, size);
            cluster.awaitThreads();
        }
    }
}
