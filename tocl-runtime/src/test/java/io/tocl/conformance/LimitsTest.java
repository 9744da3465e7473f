package io.tocl.conformance;

import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Payloads.number;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Envelope;
import io.tocl.Mailbox;
import io.tocl.Transfer;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The bounds on what one mailbox may have open. */
class LimitsTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    private final MemorySegment data = buffer(Long.BYTES);

    @ParameterizedTest
    @EnumSource(names = {"SAME_PROCESS", "SAME_HOST", "OTHER_HOST"})
    void openSends(Route route) throws Exception {
        Mailbox sender = cluster.join(route).enroll();
        Mailbox receiver = cluster.join(route).enroll();
        List<Transfer<Void>> open = Stream.generate(() -> sender.sendConfirmedAsync(receiver.address(), TAG, data))
                .limit(65_536)
                .toList();
        assertRefused(() -> sender.sendAsync(receiver.address(), TAG, data));
        for (int i = 0; i < open.size(); i++) {
            receiver.receiveInto(sender.address(), TAG, number(0));
        }
        for (Transfer<Void> send : open) {
            send.await(PATIENCE);
        }
        sender.sendAsync(receiver.address(), TAG, nativePayload(1, SMALL));
        assertNext(receiver, 1, SMALL);
    }

    @Test
    void openReceives() {
        Mailbox mailbox = cluster.join(Route.SAME_PROCESS).enroll();
        Transfer<Envelope> first = mailbox.receiveIntoAsync(Address.ANY, TAG, data);
        for (int i = 1; i < 1_048_576; i++) {
            mailbox.receiveIntoAsync(Address.ANY, TAG, data);
        }
        assertRefused(() -> mailbox.receiveIntoAsync(Address.ANY, TAG, data));
        assertThat(first.cancel()).isTrue();
        assertThat(mailbox.receiveIntoAsync(Address.ANY, TAG, data).isDone()).isFalse();
    }
}
