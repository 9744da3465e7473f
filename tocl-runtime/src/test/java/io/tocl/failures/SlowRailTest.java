package io.tocl.failures;

import static io.tocl.testing.Checks.assertNext;
import static io.tocl.testing.Checks.counter;
import static io.tocl.testing.Payloads.KIB;
import static io.tocl.testing.Payloads.LARGE;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Envelope;
import io.tocl.Mailbox;
import io.tocl.Pieces;
import io.tocl.Tocl;
import io.tocl.Transfer;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import io.tocl.testing.Traffic;
import java.time.Duration;
import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rails that emulate slow, long or lossy links. A time is only ever checked against the least that it can be. */
class SlowRailTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    private Tocl here;
    private Tocl there;
    private Mailbox sender;
    private Mailbox receiver;

    @ParameterizedTest
    @ValueSource(strings = {"tcp", "udp"})
    void aLinkTakesItsDelayAndItsRateAndLosesNoMessage(String kind) throws Exception {
        connect(kind + ":127.0.0.1;rate=80Mbit;delay=10ms;loss=2%");

        long startNs = System.nanoTime();
        Traffic.pass(sender, receiver, SMALL);
        long shortNs = System.nanoTime() - startNs;
        Traffic.pass(sender, receiver, MIB);

        assertThat(Duration.ofNanos(shortNs)).isGreaterThan(Duration.ofMillis(10));
        assertThat(Duration.ofNanos(System.nanoTime() - startNs - shortNs)).isGreaterThan(Duration.ofMillis(120));
        assertThat(counter(here, "rail.0.emulated")).isOne();
    }

    @Test
    void aVerySlowRailIsGivenLittle() throws Exception {
        connect("tcp:127.0.0.1;rate=1Mbit,tcp:127.0.0.2");
        for (int i = 0; i < 8; i++) {
            Traffic.pass(sender, receiver, LARGE);
        }
        assertThat(counter(here, "rail.0.sent.bytes")).isLessThan(counter(here, "rail.1.sent.bytes") / 20);
    }

    @Test
    void aFlushDoesNotOvertakeDataOnASlowerRail() throws Exception {
        connect("tcp:127.0.0.1,tcp:127.0.0.2;rate=20Mbit");
        int size = 256 * KIB;
        Transfer<Envelope> receive = receiver.receiveIntoAsync(sender.address(), TAG, buffer(size));

        sender.sendPinnedAsync(receiver.address(), TAG, nativePayload(1, size), 1);
        sender.flush(PATIENCE);

        assertThat(receive.await(Duration.ofMillis(20)).length()).isEqualTo(size);
        assertThat(counter(there, "rail.1.received.bytes")).isGreaterThan(size / 2);
    }

    @Test
    void shortMessagesGetThroughWhileAGibibyteIsUnderWay() throws Exception {
        cluster.set("tocl.close.timeout", "100ms");
        cluster.allowUndelivered();
        connect("tcp:127.0.0.1;rate=200Mbit");
        Pieces gibibyte = Pieces.of(Collections.nCopies(KIB, buffer(MIB)));
        Transfer<Envelope> receive = receiver.receiveIntoAsync(sender.address(), TAG + 1, gibibyte);
        Mailbox chatter = here.enroll();
        sender.sendAsync(receiver.address(), TAG + 1, gibibyte);
        until("it is under way", () -> counter(there, "rail.0.received.bytes") > LARGE);

        for (int i = 0; i < 20; i++) {
            Traffic.pass(chatter, receiver, SMALL);
        }

        assertThat(receive.isDone()).isFalse();
    }

    @Test
    void thePushedBufferHoldsWhatItIsResizedTo() throws Exception {
        cluster.set("tocl.push", "all");
        cluster.set("tocl.late.budget", "0");
        connect("tcp:127.0.0.1;delay=1ms");
        for (long bytes : new long[] {300_000, 5000}) {
            there.resizePushedBuffer(bytes);
            until("a late message fills it", () -> {
                Transfer<Void> send = sender.sendAsync(receiver.address(), TAG + 1, nativePayload(bytes, MIB));
                Traffic.pass(here.enroll(), receiver, SMALL);
                long held = counter(there, "push.reserved.bytes");
                assertNext(receiver, bytes, MIB);
                send.await(PATIENCE);
                assertThat(held).isLessThanOrEqualTo(bytes);
                return held == bytes;
            });
        }
    }

    private void connect(String rails) throws InterruptedException {
        cluster.set("tocl.rails", rails);
        here = cluster.join(Route.OTHER_HOST);
        there = cluster.join(Route.OTHER_HOST);
        sender = here.enroll();
        receiver = there.enroll();
        Traffic.pass(sender, receiver, SMALL);
    }
}
