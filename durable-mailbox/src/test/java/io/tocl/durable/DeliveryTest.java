package io.tocl.durable;

import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Payloads.KIB;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Waits.MOMENT;
import static io.tocl.testing.Waits.PATIENCE;
import static io.tocl.testing.Waits.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.Tocl;
import io.tocl.ToclTimeoutException;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import io.tocl.testing.Task;
import io.tocl.testing.Threads;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What senders and receivers see. */
class DeliveryTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    @TempDir
    Path folder;

    private Tocl here;

    @BeforeEach
    void join() {
        cluster.allowUndelivered();
        here = cluster.join(Route.SAME_HOST);
    }

    @ParameterizedTest
    @EnumSource(names = {"SAME_PROCESS", "SAME_HOST", "OTHER_HOST"})
    void mailOfAllSizesWaitsForAReceiverThatIsDown(Route route) throws Exception {
        int[] sizes = {0, 1, 97, 128 * KIB, 3, MIB - 1, MIB, MIB + 1, 5, 3 * MIB, 0};
        try (DurableSender out = DurableSender.open(cluster.join(route), "crawler", folder.resolve("out"))) {
            for (int i = 0; i < sizes.length; i++) {
                out.send("indexer", i, payload(i, sizes[i]));
            }
            assertThat(out.backlog()).isEqualTo(sizes.length);
            assertThatThrownBy(() -> out.flush(MOMENT))
                    .isInstanceOf(ToclTimeoutException.class)
                    .hasMessageContaining("11 for 'indexer'");
            try (DurableMailbox in = DurableMailbox.open(cluster.join(route), "indexer", folder.resolve("in"))) {
                out.flush(PATIENCE);
                assertThat(out.backlog()).isZero();
                for (int i = 0; i < sizes.length; i++) {
                    Delivery next = Mail.expect(in, i, sizes[i]);
                    assertThat(next.sender()).isEqualTo("crawler");
                    assertThat(next.length()).isEqualTo(sizes[i]);
                    next.acknowledge();
                }
                assertThat(in.poll(Duration.ZERO)).isNull();
            }
        }
        assertThat(Mail.files(folder, ".cq4")).isEmpty();
        assertThat(Mail.files(folder, ".large")).isEmpty();
    }

    @Test
    void whatIsNotAcknowledgedComesAgainWithItsIdAlsoOnAnotherHost() throws Exception {
        List<Delivery> first = new ArrayList<>();
        try (DurableSender out = DurableSender.open(cluster.join(Route.OTHER_HOST), "crawler", folder.resolve("out"))) {
            try (DurableMailbox in = inbox(cluster.join(Route.OTHER_HOST))) {
                Mail.send(out, "indexer", 0, 4, 50);
                for (int i = 0; i < 4; i++) {
                    first.add(Mail.expect(in, i, 50));
                }
                first.get(2).acknowledge();
                first.get(0).acknowledge();
                first.get(0).acknowledge();
            }
            assertRefused(first.get(1)::acknowledge, "closed");
            Mail.send(out, "indexer", 4, 5, 50);
            try (DurableMailbox in = inbox(cluster.join(Route.OTHER_HOST))) {
                assertThat(Mail.expect(in, 1, 50).id()).isEqualTo(first.get(1).id());
                assertThat(Mail.expect(in, 3, 50).id()).isEqualTo(first.get(3).id());
                Mail.expect(in, 4, 50);
            }
        }
        assertThat(first.stream().map(Delivery::id)).doesNotHaveDuplicates();
    }

    @Test
    void neitherAWipedNorARestoredOutboxIsMistakenForItsFormerSelf() throws Exception {
        try (DurableSender out = outbox("out")) {
            Mail.send(out, "indexer", 0, 2, 50);
        }
        Mail.copy(folder.resolve("out"), folder.resolve("backup"));
        try (DurableMailbox in = inbox(here)) {
            int next = 2;
            for (String outbox : List.of("out", "backup", "wiped")) {
                try (DurableSender out = outbox(outbox)) {
                    Mail.send(out, "indexer", next, ++next, 50);
                    out.flush(PATIENCE);
                }
            }
            Mail.take(in, 0, 5, 50);
            assertThat(in.poll(Duration.ZERO)).isNull();
        }
    }

    @Test
    void anInboxKnowsARepeatAfterItHasDeletedTheOriginalAndRestarted() throws Exception {
        try (DurableSender out = outbox("out")) {
            Mail.send(out, "indexer", 0, 3, 50);
            Mail.send(out, "indexer", 3, 4, 2 * MIB);
        }
        Mail.copy(folder.resolve("out"), folder.resolve("unconfirmed"));
        try (DurableMailbox in = inbox(here);
                DurableSender _ = outbox("out")) {
            Mail.take(in, 0, 3, 50);
            Mail.take(in, 3, 4, 2 * MIB);
        }
        try (DurableMailbox in = inbox(here);
                DurableSender out = outbox("unconfirmed")) {
            Mail.send(out, "indexer", 4, 5, 50);
            Mail.take(in, 4, 5, 50);
        }
    }

    @Test
    void threadsShareBothEndsAndEachSendersOrderHolds() throws Exception {
        try (DurableSender out = outbox("out");
                DurableMailbox in = inbox(cluster.join(Route.SAME_HOST))) {
            for (int thread = 0; thread < 16; thread++) {
                int tag = thread;
                cluster.run(thread % 2 == 0 ? Threads.PLATFORM : Threads.VIRTUAL, () -> {
                    for (int i = 0; i < 40; i++) {
                        out.send("indexer", tag, new byte[] {(byte) i});
                    }
                });
            }
            int[] next = new int[16];
            for (int i = 0; i < 16 * 40; i++) {
                Delivery delivery = cluster.call(Threads.VIRTUAL, in::take).await();
                assertThat(delivery.toByteArray()).containsExactly(next[delivery.tag()]++);
            }
            cluster.awaitThreads();
        }
    }

    @Test
    void theQuotaHoldsSendersBackAndThenFailsThemButNotForAnotherReceiver() throws Exception {
        try (DurableSender out =
                DurableSender.open(here, "crawler", folder.resolve("out"), Mail.TIGHT.withQuotaWait(MOMENT))) {
            assertThatThrownBy(() -> Mail.send(out, "indexer", 0, 200, 10 * KIB))
                    .isInstanceOf(ToclTimeoutException.class)
                    .hasMessageContainingAll("quota of 1048576", "'indexer'", "withQuota");
            assertThat(out.backlog()).isBetween(90L, 102L);
            assertRefused(() -> out.send("other", 0, new byte[2 * MIB]), "never fit");
            out.send("other", 0, new byte[10 * KIB]);
        }
        int stored = Mail.read(folder.resolve("out")).size() - 1;
        try (DurableSender out = DurableSender.open(here, "crawler", folder.resolve("out"), Mail.TIGHT)) {
            cluster.run(() -> out.send("indexer", 0, new byte[20 * KIB])).assertWaitsUntilInterrupted();
            Task<Void> sending = cluster.run(() -> Mail.send(out, "indexer", stored, 300, 10 * KIB));
            try (DurableMailbox in = DurableMailbox.open(here, "indexer", folder.resolve("in"), Mail.TIGHT)) {
                until("the inbox is full", () -> reasonOfWait(out).contains("the inbox of 'indexer' has reached"));
                assertThat(sending.isDone()).isFalse();
                Mail.take(in, 0, 300, 10 * KIB);
                sending.await();
                until(
                        "all is deleted",
                        () -> Mail.files(folder.resolve("in"), ".cq4").isEmpty());
            }
        }
    }

    @Test
    void aMessageTooLargeForTheInboxWaitsAndTheSenderLearnsWhy() throws Exception {
        try (DurableSender out = outbox("out")) {
            Mail.send(out, "indexer", 0, 1, 2 * MIB);
            Mail.send(out, "indexer", 1, 2, 50);
            try (DurableMailbox in = DurableMailbox.open(here, "indexer", folder.resolve("in"), Mail.TIGHT)) {
                until("it is refused", () -> reasonOfWait(out).contains("never fit"));
                assertThat(in.poll(Duration.ZERO)).isNull();
            }
            try (DurableMailbox in = inbox(here)) {
                Mail.take(in, 0, 1, 2 * MIB);
                Mail.take(in, 1, 2, 50);
            }
        }
    }

    @Test
    void anInterruptOrACloseEndsACallAndHarmsNothing() throws Exception {
        DurableSender out = outbox("out");
        DurableMailbox in = inbox(here);
        cluster.run(in::take).assertWaitsUntilInterrupted();
        Thread.currentThread().interrupt();
        assertThatThrownBy(() -> out.send("indexer", 9, new byte[1])).isInstanceOf(InterruptedException.class);
        // An action of a future may itself wait for a sync.
        out.sendAsync("indexer", 0, payload(0, 50))
                .thenRun(() -> assertThat(catchThrowable(() -> out.send("indexer", 1, payload(1, 50))))
                        .isNull())
                .get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        Mail.take(in, 0, 2, 50);
        Task<Void> waiting = cluster.run(in::take);
        waiting.assertWaits();
        Thread.currentThread().interrupt();
        in.close();
        out.close();
        assertThat(Thread.interrupted()).isTrue();
        assertRefused(waiting::await, "closed");
        assertRefused(() -> out.send("indexer", 0, new byte[1]), "closed");
        assertRefused(() -> out.send("other", 0, new byte[1]), "closed");
        out.close();
    }

    @Test
    void aClosedToclEndsAWaitButLeavesTheStoredMail() throws Exception {
        try (DurableSender out = outbox("out");
                DurableMailbox in = inbox(here)) {
            Mail.send(out, "indexer", 0, 1, 50);
            out.flush(PATIENCE);
            here.close();
            Mail.take(in, 0, 1, 50);
            assertRefused(in::take, "closed");
        }
    }

    @Test
    void misuseIsRefusedAndLeavesTheFolderFree() throws Exception {
        Path file = Files.createFile(folder.resolve("file"));
        try (DurableSender out = outbox("out");
                DurableMailbox _ = inbox(here)) {
            assertRefused(() -> out.send("indexer", -1, new byte[0]), "tag");
            assertRefused(() -> out.send("", 0, new byte[0]), "name");
            assertRefused(() -> outbox("out"), "in use");
            assertRefused(() -> outbox("second"), "taken");
            assertRefused(() -> DurableMailbox.open(here, "indexer", folder.resolve("third")), "taken");
            assertRefused(() -> DurableSender.open(here, "x", file), "not a folder");
            out.send("../../名\n", 0, new byte[0]);
        }
        assertRefused(() -> DurableMailbox.open(here, "crawler", folder.resolve("out")), "the outbox of 'crawler'");
        assertRefused(() -> DurableMailbox.open(here, "other", folder.resolve("in")), "the inbox of 'indexer'");
        outbox("second").close();
        assertThat(Mail.read(folder.resolve("out")))
                .extracting(StoredMessage::receiver)
                .containsExactly("../../名\n");
    }

    @Test
    void aMalformedFrameIsRefusedAndMailGoesOn() throws Exception {
        try (DurableSender out = outbox("out");
                DurableMailbox in = inbox(here);
                Mailbox stranger = here.enroll()) {
            Address inbox = here.lookup(Frames.inboxName("indexer"), PATIENCE);
            ByteBuffer frame = ByteBuffer.allocate(100).order(ByteOrder.LITTLE_ENDIAN);
            Frames.begin(frame, new Source(1, "x").toBytes(), 0);
            frame.putInt(Frames.NUMBER_AT, 1).putLong(5).putInt(0).putInt(Integer.MAX_VALUE);
            for (int length = 0; length <= frame.capacity(); length++) {
                stranger.send(inbox, 1 + length % 2, Arrays.copyOf(frame.array(), length));
                try (Message reply = stranger.poll(inbox, Frames.REPLY, PATIENCE)) {
                    assertThat(Frames.Reply.read(reply.toByteArray()).refusal()).contains("no durable mail");
                }
            }
            Mail.send(out, "indexer", 0, 1, 50);
            Mail.take(in, 0, 1, 50);
        }
    }

    private static String reasonOfWait(DurableSender out) {
        return String.valueOf(catchThrowable(() -> out.flush(Duration.ZERO)));
    }

    private DurableSender outbox(String subfolder) {
        return DurableSender.open(here, "crawler", folder.resolve(subfolder));
    }

    private DurableMailbox inbox(Tocl tocl) {
        return DurableMailbox.open(tocl, "indexer", folder.resolve("in"));
    }
}
