package io.tocl.failures;

import static io.tocl.testing.Checks.assertEmpty;
import static io.tocl.testing.Checks.counter;
import static io.tocl.testing.Payloads.KIB;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.Transfer;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import io.tocl.testing.Traffic;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** More data than one rail, one mailbox or an {@code int} can take. */
class HeavyTrafficTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    @Test
    void fourRailsCarryLargeMessagesBothWays() throws Exception {
        cluster.set("tocl.rails", "tcp:127.0.0.1,tcp:127.0.0.2,tcp:127.0.0.3,tcp:127.0.0.4");
        List<Tocl> hosts = List.of(cluster.join(Route.OTHER_HOST), cluster.join(Route.OTHER_HOST));
        List<Mailbox> pair = hosts.stream().map(Tocl::enroll).toList();
        List<Address> both = pair.stream().map(Mailbox::address).toList();
        for (Mailbox me : pair) {
            cluster.run(() -> {
                for (int i = 0; i < 6; i++) {
                    Traffic.allToAll(me, both, 16 * MIB);
                }
            });
        }
        cluster.awaitThreads();
        for (Tocl host : hosts) {
            for (int rail = 0; rail < 4; rail++) {
                // More than handshakes and heartbeats could account for.
                assertThat(counter(host, "rail." + rail + ".sent.bytes"))
                        .as("sent on rail %d", rail)
                        .isGreaterThan(64 * KIB);
                assertThat(counter(host, "rail." + rail + ".received.bytes"))
                        .as("received on rail %d", rail)
                        .isGreaterThan(64 * KIB);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"OTHER_HOST, 512", "OTHER_HOST, 1048576", "SAME_HOST, 512", "SAME_HOST, 1048576"})
    void aFloodOfAMailboxThatNeverReadsStaysBounded(Route route, int size) throws Exception {
        // Small messages fill the mailbox's size and one sender's window; large ones, its share of the late budget.
        long bound = size < MIB ? (32 + 4L) * MIB : 64L * MIB / 4 * 3;
        Tocl here = cluster.join(route);
        Tocl there = cluster.join(route);
        Mailbox sender = here.enroll();
        Mailbox deaf = there.enroll();
        Traffic.pass(sender, deaf, SMALL);

        int sent = Traffic.flood(sender, deaf.address(), size, bound);

        assertThat(counter(there, "mailboxes.queued.bytes") + counter(there, "late.bytes"))
                .isPositive()
                .isLessThanOrEqualTo(bound + KIB);
        Traffic.exchange(sender, there.enroll());
        Traffic.receiveAll(deaf, sender.address(), size, sent);
        assertEmpty(sender, deaf);
    }

    @Test
    void aMessageLongerThanTheLargestIntArrivesIntact() throws Exception {
        long size = (1L << 31) + 1;
        try (Arena arena = Arena.ofShared()) {
            MemorySegment data = arena.allocate(size);
            MemorySegment into = arena.allocate(size);
            for (long at = 0; at + Long.BYTES <= size; at += Long.BYTES) {
                data.set(JAVA_LONG_UNALIGNED, at, ~at);
            }
            data.set(JAVA_BYTE, size - 1, (byte) 42);
            for (Route route : List.of(Route.OTHER_HOST, Route.SAME_HOST)) {
                List<Mailbox> pair = cluster.mailboxes(route, 2);
                Transfer<Void> send = pair.getFirst().sendAsync(pair.getLast().address(), TAG, data);
                assertThat(pair.getLast().receiveInto(Address.ANY, TAG, into).length())
                        .isEqualTo(size);
                send.await(PATIENCE);
                assertThat(into.mismatch(data))
                        .as("the first wrong byte on %s", route)
                        .isEqualTo(-1);
                into.fill((byte) 0);
            }
        }
    }
}
