package io.tocl.conformance;

import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Payloads.LARGE;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;

import io.tocl.Envelope;
import io.tocl.Transfer;
import io.tocl.testing.Task;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Messages that were given to a receive which then could not keep them. */
class ReturnedMessageTest extends OnEveryRoute {
    private static final int RETURNED = 4;

    @ParameterizedTest
    @ValueSource(ints = {SMALL, LARGE})
    void theyKeepTheirOrderHoweverTheyComeBack(int size) throws Exception {
        List<Transfer<Envelope>> receives = new ArrayList<>();
        try (Arena arena = Arena.ofConfined()) {
            for (int i = 0; i < RETURNED; i++) {
                receives.add(receiver.receiveIntoAsync(from, TAG, arena.allocate(size)));
            }
            // From a thread that may not write the arena, so that the messages wait for its owner.
            Task<Void> sending = cluster.run(() -> {
                for (int i = 0; i < RETURNED; i++) {
                    sender.sendAsync(to, TAG, nativePayload(i, size));
                }
                deliver(TAG, RETURNED, SMALL);
            });
            sending.await();
        }

        Collections.shuffle(receives, new Random(1));
        for (Transfer<Envelope> receive : receives) {
            assertRefused(() -> receive.await(PATIENCE), "arena");
        }

        for (int i = 0; i < RETURNED; i++) {
            assertNext(receiver, i, size);
        }
        assertNext(receiver, RETURNED, SMALL);
    }
}
