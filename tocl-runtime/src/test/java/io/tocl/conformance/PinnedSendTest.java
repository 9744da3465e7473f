package io.tocl.conformance;

import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Payloads.LARGE;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;

import io.tocl.Transfer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PinnedSendTest extends OnEveryRoute {
    @ParameterizedTest
    @ValueSource(ints = {0, SMALL, LARGE})
    void aPinnedMessageKeepsItsOrder(int size) throws Exception {
        sender.send(to, TAG, payload(1, SMALL));
        Transfer<Void> pinned = sender.sendPinnedAsync(to, TAG, nativePayload(2, size), route.crossesHosts() ? 1 : 0);
        sender.send(to, TAG, payload(3, SMALL));

        assertNext(receiver, 1, SMALL);
        assertNext(receiver, 2, size);
        assertNext(receiver, 3, SMALL);
        pinned.await(PATIENCE);
    }

    @Test
    void aRailThatThisProcessLacksIsRefused() {
        assertRefused(() -> sender.sendPinnedAsync(to, TAG, nativePayload(1, SMALL), 2), "rail 2", "tocl.rails");
        assertRefused(() -> sender.sendPinnedAsync(to, TAG, nativePayload(1, SMALL), -1), "rail -1");
    }
}
