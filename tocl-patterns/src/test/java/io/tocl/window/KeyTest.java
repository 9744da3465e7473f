package io.tocl.window;

import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Payloads.assertPayload;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.payload;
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
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keys, and the bytes that ends of different releases must agree on. The tests play the handle by hand. */
class KeyTest {
    private static final HexFormat HEX = HexFormat.of();

    @RegisterExtension
    final Cluster cluster = new Cluster();

    @Test
    void aKeyTravelsAsTextAndAsBytes() {
        WindowKey key = new WindowKey(new Address(1, 2, 3), -2);
        MemorySegment bytes = buffer(WindowKey.BYTES + 1);
        key.writeTo(bytes, 1);
        assertThat(HEX.formatHex(bytes.asSlice(1).toArray(JAVA_BYTE))).isEqualTo(words(1, 2, 3, -2));
        assertThat(WindowKey.readFrom(bytes, 1)).isEqualTo(key).hasToString("1:2:3/fffffffffffffffe");
        assertThat(WindowKey.parse(" " + key + "\r\n")).isEqualTo(key);
        assertRefused(() -> WindowKey.parse("1:2:3"), "no window's key");
        assertRefused(() -> WindowKey.parse("1:2/fffffffffffffffe"), "not an address");
    }

    @Test
    void unsuitableMemoryIsRefused() {
        Tocl tocl = cluster.join(Route.SAME_PROCESS);
        try (Arena arena = Arena.ofConfined();
                Window readOnly = Window.expose(tocl, buffer(8).asReadOnly())) {
            assertRefused(() -> Window.expose(tocl, arena.allocate(8)), "confined");
            assertRefused(() -> readOnly.key(Access.WRITE), "read-only");
            assertThat(readOnly.key(Access.READ)).isEqualTo(readOnly.key(Access.READ));
        }
    }

    @Test
    void theMessagesStayAsTheyAre() throws Exception {
        Tocl tocl = cluster.join(Route.SAME_PROCESS);
        Mailbox me = tocl.enroll();
        try (Window window = Window.expose(tocl, buffer(16))) {
            Address session = open(me, window.key(Access.READ_WRITE), words(16, 2));
            // The first word has the kind below and the detail above.
            me.send(session, 3, HEX.parseHex(words(0xffff_ffff_0000_0000L, 1, 8, 8, 5))); // put
            me.send(session, 3, HEX.parseHex(words(0x3_0000_0002L, 2, 8, 8, 10))); // accumulate, LONG_SUM
            me.send(session, 3, HEX.parseHex(words(3, 3, 8, 8, 100))); // fetchAndAdd
            me.send(session, 3, HEX.parseHex(words(4, 4, 8, 8, 115, 9))); // compareAndSwap
            me.send(session, 3, HEX.parseHex(words(1, 5, 0, 16))); // get
            me.send(session, 3, HEX.parseHex(words(5, 6, 0, 0))); // fence
            expect(me, 5 + 3, words(15));
            expect(me, 5 + 4, words(115));
            expect(me, 5 + 5, words(0, 9));
            expect(me, 5 + 6, words(0));
        }
        expect(me, 4, words(6) + HEX.formatHex("is closed".getBytes(UTF_8)));
    }

    @Test
    void theDataOfALongPutFollowsApart() throws Exception {
        Tocl tocl = cluster.join(Route.SAME_PROCESS);
        Mailbox me = tocl.enroll();
        MemorySegment memory = buffer(16_353);
        try (Window window = Window.expose(tocl, memory)) {
            Address session = open(me, window.key(Access.WRITE), words(16_353, 1));
            me.send(session, 3, HEX.parseHex(words(0x7_0000_0000L, 1, 0, 16_353))); // with the notification 7
            me.send(session, 5 + 1, payload(1, 16_353));
            assertThat(window.poll(7, PATIENCE)).isEqualTo(new Notification(tocl.address(), 7, 0, 16_353));
            assertPayload(memory, 1, 16_353);
        }
    }

    @Test
    void anotherVersionIsRefused() throws Exception {
        Tocl tocl = cluster.join(Route.SAME_PROCESS);
        Mailbox me = tocl.enroll();
        try (Window window = Window.expose(tocl, buffer(16))) {
            WindowKey key = window.key(Access.READ);
            me.send(key.window(), 0, HEX.parseHex(words(2, key.secret())));
            String why =
                    "its owner speaks only version 1 of the windows' protocol; give both ends the same release of ToCL";
            expect(me, 2, HEX.formatHex(why.getBytes(UTF_8)));
        }
    }

    @ParameterizedTest
    @CsvSource({"READ, 0, 0, 0, needs a key", "WRITE, 1, 0, 9, the window has 16", "WRITE, 1, 77, 0, malformed"})
    void theOwnerChecksForItself(Access access, long code, long kind, long offset, String words) throws Exception {
        Tocl tocl = cluster.join(Route.SAME_PROCESS);
        Mailbox me = tocl.enroll();
        MemorySegment memory = buffer(16);
        try (Window window = Window.expose(tocl, memory)) {
            me.send(open(me, window.key(access), words(16, code)), 3, HEX.parseHex(words(kind, 1, offset, 8, -1)));
            try (Message farewell = me.poll(Address.ANY, 4, PATIENCE)) {
                assertThat(new String(farewell.toByteArray(), UTF_8)).contains(words);
            }
        }
        assertThat(memory.toArray(JAVA_BYTE)).containsOnly(0);
    }

    private static Address open(Mailbox me, WindowKey key, String answer) throws InterruptedException {
        me.send(key.window(), 0, HEX.parseHex(words(1, key.secret())));
        return expect(me, 1, answer);
    }

    private static Address expect(Mailbox me, int tag, String hex) throws InterruptedException {
        try (Message message = me.receive(Address.ANY, Mailbox.ANY_TAG)) {
            assertThat(message.tag()).isEqualTo(tag);
            assertThat(HEX.formatHex(message.toByteArray())).isEqualTo(hex);
            return message.source();
        }
    }

    private static String words(long... values) {
        StringBuilder hex = new StringBuilder();
        for (long value : values) {
            hex.append(HEX.toHexDigits(Long.reverseBytes(value)));
        }
        return hex.toString();
    }
}
