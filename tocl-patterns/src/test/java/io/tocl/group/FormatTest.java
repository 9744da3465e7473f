package io.tocl.group;

import static io.tocl.testing.Waits.PATIENCE;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.Tocl;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import io.tocl.testing.Task;
import java.lang.foreign.MemorySegment;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The bytes and tags that members of different releases must agree on. The test plays rank 0 by hand. */
class FormatTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    @Test
    void aMembersMessagesStayAsTheyAre() throws Exception {
        Tocl tocl = cluster.join(Route.SAME_PROCESS);
        Mailbox me = tocl.enroll("tocl.group/team");
        Task<Void> member = cluster.run(() -> {
            try (Group group = Group.join(tocl, "team", 1, 2, PATIENCE)) {
                group.barrier();
                group.broadcast(MemorySegment.ofArray(new byte[] {7}), 1);
                group.allReduce(0x0102, Reduction.LONG_SUM);
            }
        });

        MemorySegment seats = MemorySegment.ofArray(new byte[96]);
        try (Message application = me.receive(Address.ANY, 1)) {
            assertThat(HexFormat.of().formatHex(application.toByteArray()))
                    .startsWith("0100000002000000")
                    .hasSize(112);
            me.address().writeTo(seats, 0);
            me.address().writeTo(seats, 24);
            seats.asSlice(48).copyFrom(application.segment().asSlice(8));
            me.send(application.source(), 2, seats.toArray(JAVA_BYTE));
        }
        Address in = Address.readFrom(seats, 48);
        Address out = Address.readFrom(seats, 72);
        me.send(in, 1, expect(me, out, 1, ""));
        expect(me, out, 0x1fc74502, "07");
        me.send(in, 0x44ba8016, expect(me, out, 0x44ba8016, "0201000000000000"));
        expect(me, out, 0, HexFormat.of().formatHex("member 1 of the group 'team' has left".getBytes(UTF_8)));
        member.await();
    }

    private static byte[] expect(Mailbox me, Address from, int tag, String hex) throws InterruptedException {
        try (Message message = me.receive(from, Mailbox.ANY_TAG)) {
            assertThat(message.tag()).isEqualTo(tag);
            assertThat(HexFormat.of().formatHex(message.toByteArray())).isEqualTo(hex);
            return message.toByteArray();
        }
    }
}
