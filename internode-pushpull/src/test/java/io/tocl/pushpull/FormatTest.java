package io.tocl.pushpull;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.pushpull.Recorder.Frame;
import java.lang.foreign.MemorySegment;
import java.util.HexFormat;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The bytes of version 1, as in docs/wire-format.md. A frame is spelled as its direction, its head, and any body. */
class FormatTest {
    private static final PushPolicy PUSH = new PushPolicy(false, 8, 4, true, true);

    private final Recorder one = new Recorder(PUSH);
    private final Recorder other = new Recorder(PUSH);
    private String opening;

    @BeforeEach
    void connect() throws MalformedFrameException {
        opening = converse();
    }

    @Test
    void theProbeAndTheCredit() {
        assertThat(opening).isEqualTo("""
                > 0200000000000000 0000000000000000 0000000000000000 0000000000000000
                  0900000000000000 0000100000000000
                < 0200000000000000 0000000000000000 0000000000000000 0000000000000000
                  0900000000000000 0000100000000000
                > 0103000001000000 0000000000000000 1000000000000000
                < 0103000001000000 0000000000000000 1000000000000000
                > 0100000000000000 0100000001000000 1000000000000000
                < 0100000000000000 0100000001000000 1000000000000000
                """);
    }

    @Test
    void theShortMessageOfTheManual() throws MalformedFrameException {
        one.sendWhole(5, 6, 7, MemorySegment.ofArray(new byte[] {'h', 'i'}));
        assertThat(converse()).isEqualTo("""
                > 0200000000000000 0100000001000000 1000000000000000 1000000000000000
                  0102000007000000 0500000000000000 0600000000000000 6869000000000000
                """);
    }

    @Test
    void anOfferWithAPulledFragment() throws MalformedFrameException {
        one.offer(5, 6, 7, counting(16));
        assertThat(converse()).isEqualTo("""
                > 0200000000000000 0100000001000000 1000000000000000 1000000000000000
                  0208000007000000 0500000000000000 0600000000000000 1000000000000000
                  0c00000000000000 a0a1a2a3a4a5a6a7
                < 0200000000000000 0100000001000000 4000000000000000 1000000000000000
                  0400000001000000 0000000000000000
                > 0305000002000000 0100000001000000 2000000000000000 0000000000000000
                  0800000000000000 + a8a9aaabacadaeaf
                < 0200000000000000 0200000002000000 4000000000000000 2000000000000000
                  0700000000000000 0000000000000000
                """);
    }

    @Test
    void anOfferThatIsAllPushed() throws MalformedFrameException {
        one.offer(5, 6, 7, counting(8));
        assertThat(converse()).isEqualTo("""
                > 0200000000000000 0100000001000000 1000000000000000 1000000000000000
                  0208000007000000 0500000000000000 0600000000000000 0800000000000000
                  0800000000000000 a0a1a2a3a4a5a6a7
                < 0200000000000000 0100000001000000 4000000000000000 1000000000000000
                  0400000001000000 0000000000000000
                > 0200000000000000 0100000001000000 2000000000000000 4000000000000000
                  0500000000000000 0000000000000000
                < 0200000000000000 0100000001000000 5000000000000000 2000000000000000
                  0700000000000000 0000000000000000
                """);
    }

    @Test
    void aConfirmedOfferThatIsWithdrawnAndRefused() throws MalformedFrameException {
        one.offerAndWithdraw(5, 6, 7, counting(2 << 20));
        assertThat(converse()).isEqualTo("""
                > 0200000000000000 0100000001000000 1000000000000000 1000000000000000
                  0300000007000000 0500000000000000 0600000000000000 0000200000000000
                  0000000000000000 0600000000000000 0000000000000000
                < 0200000000000000 0100000001000000 4800000000000000 1000000000000000
                  0800000000000000 0000000000000000
                """);
    }

    @Test
    void aGoodbye() throws MalformedFrameException {
        one.endpoint.close();
        assertThat(converse()).isEqualTo("""
                > 0200000000000000 0100000001000000 1000000000000000 1000000000000000
                  0a00000000000000 0000000000000000
                < 0100000000000000 0100000001000000 2000000000000000
                > 0100000000000000 0100000001000000 1000000000000000
                """);
    }

    private String converse() throws MalformedFrameException {
        StringBuilder frames = new StringBuilder();
        one.endpoint.flush(0);
        other.endpoint.flush(0);
        while (!one.sent.isEmpty() || !other.sent.isEmpty()) {
            boolean forth = !one.sent.isEmpty();
            Frame frame = (forth ? one : other).sent.removeFirst();
            String body = frame.body().byteSize() == 0 ? "" : " + " + words(frame.body());
            frames.append(forth ? "> " : "< ")
                    .append(words(frame.head()))
                    .append(body)
                    .append('\n');
            (forth ? other : one).take(frame);
        }
        return frames.toString();
    }

    private static String words(MemorySegment memory) {
        byte[] bytes = memory.toArray(JAVA_BYTE);
        StringBuilder words = new StringBuilder();
        for (int at = 0; at < bytes.length; at += Long.BYTES) {
            words.append(at % (4 * Long.BYTES) == 0 ? "\n  " : " ");
            HexFormat.of().formatHex(words, bytes, at, Math.min(at + Long.BYTES, bytes.length));
        }
        return words.toString().strip();
    }

    private static MemorySegment counting(int length) {
        byte[] bytes = new byte[length];
        for (int i = 0; i < length; i++) {
            bytes[i] = (byte) (0xa0 + i);
        }
        return MemorySegment.ofArray(bytes);
    }
}
