package io.tocl.durable;

import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Payloads.KIB;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.CompletionQueue;
import io.tocl.Envelope;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.Pieces;
import io.tocl.Tocl;
import io.tocl.Transfer;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** {@link Journal}: recording a mailbox, and reading folders that are in use. */
class RecordingTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    @TempDir
    Path folder;

    @Test
    void everyWayToReceiveIsRecordedOnce() throws Exception {
        Tocl tocl = cluster.join(Route.SAME_HOST);
        Mailbox sender = cluster.join(Route.SAME_HOST).enroll();
        MemorySegment into = Arena.ofAuto().allocate(200);
        Pieces pieces = Pieces.strided(into, 10, 20, 10);
        try (Mailbox me = Journal.record(tocl.enroll(), folder)) {
            for (int i = 0; i < 9; i++) {
                sender.send(me.address(), i, payload(i, 50));
            }
            me.receive(Address.ANY, 0).close();
            me.poll(Address.ANY, 1, PATIENCE).close();
            me.receiveInto(Address.ANY, 2, into);
            me.receiveInto(Address.ANY, 3, pieces);
            Transfer<Envelope> polled = me.receiveIntoAsync(Address.ANY, 4, into);
            until("it is done", polled::isDone);
            into.fill((byte) 0);
            polled.await();
            CompletionQueue<String> queue = tocl.newCompletionQueue(1);
            queue.add(me.receiveIntoAsync(Address.ANY, 5, pieces), "done");
            queue.take();
            me.prepareReceive(Address.ANY, 6, into).start().await(PATIENCE);
            me.receiveIntoAsync(Address.ANY, 7, into).toCompletableFuture().join();
            until("it is drained", () -> me.drain((_, _, _) -> {}, 1) == 1);
            Transfer<Envelope> cancelled = me.receiveIntoAsync(Address.ANY, 99, into);
            assertThat(cancelled.cancel() && cancelled.isDone()).isTrue();
            assertThat(Mail.read(folder)).hasSize(9);
            sender.sendAsync(me.address(), 9, MemorySegment.ofArray(payload(9, 2 * MIB)));
            me.receive(Address.ANY, 9).close();
        }
        List<StoredMessage> recorded = Mail.read(folder);
        assertThat(recorded)
                .hasSize(10)
                .allMatch(next -> next.sender().equals(sender.address().toString()));
        IntStream.range(0, 10).forEach(i -> Mail.assertIs(recorded.get(i), i, i < 9 ? 50 : 2 * MIB));
    }

    @Test
    void theOldestMakeRoomAndWhatCannotBeRecordedIsStillReceived() throws Exception {
        Mailbox me = Journal.record(cluster.join(Route.SAME_HOST).enroll(), folder, Mail.PERIODIC.withQuota(MIB));
        for (int i = 0; i < 100; i++) {
            me.send(me.address(), i, payload(i, 20 * KIB));
            me.receive(Address.ANY, i).close();
            assertThat(Mail.read(folder).getLast().tag()).isEqualTo(i);
        }
        me.sendAsync(me.address(), 0, MemorySegment.ofArray(new byte[2 * MIB]));
        try (Message message = me.receive(Address.ANY, 0)) {
            assertThat(message.segment().byteSize()).isEqualTo(2 * MIB);
        }
        assertRefused(me::close, "1 messages were received but not recorded", "quota");
        List<StoredMessage> kept = Mail.read(folder);
        assertThat(kept).hasSizeBetween(35, 51);
        IntStream.range(0, kept.size()).forEach(i -> Mail.assertIs(kept.get(i), 100 - kept.size() + i, 20 * KIB));
    }
}
