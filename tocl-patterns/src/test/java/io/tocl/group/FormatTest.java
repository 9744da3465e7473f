package io.tocl.group;

import static io.tocl.testing.Waits.PATIENCE;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.PeerLostException;
import io.tocl.Tocl;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import io.tocl.testing.Task;
import io.tocl.testing.Threads;
import java.lang.foreign.MemorySegment;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The bytes and tags that members of different releases must agree on. The tests play one member by hand. */
class FormatTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    private Tocl tocl;
    private Mailbox me;

    @BeforeEach
    void join() {
        tocl = cluster.join(Route.SAME_PROCESS);
        me = tocl.enroll("tocl.group/team");
    }

    @Test
    void aMembersMessagesStayAsTheyAre() throws Exception {
        Task<Void> member = cluster.run(() -> {
            try (Group group = Group.join(tocl, "team", 1, 2, PATIENCE)) {
                group.barrier();
                group.broadcast(MemorySegment.ofArray(new byte[] {7}), 1);
                group.allReduce(0x0102, Reduction.LONG_SUM);
            }
        });

        Seat seat = admit();
        me.send(seat.in(), 1, expect(seat.out(), 1, ""));
        expect(seat.out(), 0x1fc74512, "07");
        me.send(seat.in(), 0x44ba8016, expect(seat.out(), 0x44ba8026, "0201000000000000"));
        expect(seat.out(), 0, hex("member 1 of the group 'team' has left"));
        member.await();
    }

    @Test
    void theTagsStayAsTheyAre() {
        assertThat(Stream.of(Operation.values()).map(operation -> operation.tag(3, 1L << 40)))
                .containsExactly(
                        0x3e625a01, 0x3e625a02, 0x3e625a03, 0x3e625a04, 0x3e625a05, 0x3e625a06, 0x3e625a07, 0x3e625a08);
        assertThat(Operation.withSerial(Operation.BARRIER.tag(0, 0), 17)).isEqualTo(0x11);
    }

    @Test
    void aMessageAfterOneThatWasTakenBackIsNotUsed() throws Exception {
        Task<Void> member = cluster.run(() -> {
            try (Group group = Group.join(tocl, "team", 1, 2, PATIENCE)) {
                group.broadcast(MemorySegment.ofArray(new byte[1]), 0);
            }
        });

        me.send(admit().in(), 0x30252e12, new byte[1]); // the serial is 1, and 0 is due

        assertThatThrownBy(member::await).isInstanceOf(PeerLostException.class).hasMessageContaining("member 0");
    }

    @Test
    void anotherVersionIsRefused() throws Exception {
        Task<Group> first = cluster.call(Threads.VIRTUAL, () -> Group.join(tocl, "other", 0, 2, PATIENCE));
        Address desk = tocl.lookup("tocl.group/other", PATIENCE);

        me.send(desk, 1, HexFormat.of().parseHex("020000000100000002000000" + "00".repeat(48)));

        expect(
                desk,
                3,
                hex(
                        "its member 0 speaks only version 1 of the groups' protocol; give all members the same release of ToCL"));
        first.assertWaitsUntilInterrupted();
    }

    /** Answers the application of rank 1, and returns its seat. */
    private Seat admit() throws InterruptedException {
        MemorySegment seats = MemorySegment.ofArray(new byte[96]);
        try (Message application = me.receive(Address.ANY, 1)) {
            assertThat(HexFormat.of().formatHex(application.toByteArray()))
                    .startsWith("010000000100000002000000")
                    .hasSize(120);
            me.address().writeTo(seats, 0);
            me.address().writeTo(seats, 24);
            seats.asSlice(48).copyFrom(application.segment().asSlice(12));
            me.send(application.source(), 2, seats.toArray(JAVA_BYTE));
        }
        return new Seat(Address.readFrom(seats, 48), Address.readFrom(seats, 72));
    }

    private static String hex(String text) {
        return HexFormat.of().formatHex(text.getBytes(UTF_8));
    }

    private byte[] expect(Address from, int tag, String hex) throws InterruptedException {
        try (Message message = me.receive(from, Mailbox.ANY_TAG)) {
            assertThat(message.tag()).isEqualTo(tag);
            assertThat(HexFormat.of().formatHex(message.toByteArray())).isEqualTo(hex);
            return message.toByteArray();
        }
    }
}
