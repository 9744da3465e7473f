package io.tocl.rpc;

import static io.tocl.rpc.Fixtures.ECHO;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.Tocl;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import java.time.DayOfWeek;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The bytes that other versions must understand, and bytes that mean nothing. */
class FormatTest {
    private static final HexFormat HEX = HexFormat.of();

    @RegisterExtension
    final Cluster cluster = new Cluster();

    @Test
    void aCallAndItsResultKeepTheirBytes() throws Exception {
        Tocl tocl = cluster.join(Route.SAME_PROCESS);
        Mailbox middle = tocl.enroll();
        RpcServer server = RpcServer.builder(tocl, "server")
                .handle(ECHO, text -> text + "!")
                .start();
        var _ = RpcClient.connect(tocl, middle.address()).callAsync(ECHO, "hi", Duration.ofNanos(1L << 40));

        try (Message call = middle.poll(Address.ANY, 0x0101_0000, PATIENCE)) {
            assertThat(HEX.formatHex(call.toByteArray())).isEqualTo("6441042660e50030" + "0000000000010000" + "6869");
            middle.send(server.address(), call.tag(), call);
        }
        try (Message result = middle.poll(server.address(), 0x0120_0000, PATIENCE)) {
            assertThat(HEX.formatHex(result.toByteArray())).isEqualTo("686921");
        }
    }

    @Test
    void aBundleOfCallsAndItsAnswerKeepTheirBytes() throws Exception {
        Tocl tocl = cluster.join(Route.SAME_PROCESS);
        Mailbox trunk = tocl.enroll();
        RpcServer server = RpcServer.builder(tocl, "server")
                .handleInPlace(ECHO, text -> text + "!")
                .start();
        String call = "00000101" + "12000000" + "6441042660e50030" + "0000000000010000" + "6869";
        String result = "00002001" + "03000000" + "686921";

        trunk.send(server.address(), 0x0108_0000, HEX.parseHex("0700000000000000" + call + "0900000000000000" + call));

        try (Message answer = trunk.poll(server.address(), 0x0108_0000, PATIENCE)) {
            assertThat(HEX.formatHex(answer.toByteArray()))
                    .isEqualTo("0700000000000000" + result + "0900000000000000" + result);
        }
    }

    @Test
    void aRecordKeepsItsBytes() {
        record Hit(int id, String path, Long size, DayOfWeek day, List<Short> lines, Map<String, Boolean> flags) {}
        Hit hit = new Hit(258, "é", null, DayOfWeek.MONDAY, List.of((short) 7), Map.of("a", true));

        assertThat(HEX.formatHex(Codec.ofRecord(Hit.class).encode(hit)))
                .isEqualTo("01f5f5fe6c" + "02010000" + "0102c3a9" + "00" + "01064d4f4e444159" + "0101010700"
                        + "01010101610101");
    }

    @Test
    void framesOfEveryKindWithAnyPayloadDoNoHarm() throws Exception {
        FramesFuzz frames = new FramesFuzz(cluster.join(Route.SAME_PROCESS));
        Random random = new Random(1);
        for (int i = 0; i < 600; i++) {
            byte[] input = new byte[3 + Long.BYTES * random.nextInt(5)];
            random.nextBytes(input);
            input[0] = (byte) (i % 3 == 0 ? Frames.CALL : i % 40);
            input[1] &= 0xF;
            frames.offer(input);
        }
    }
}
