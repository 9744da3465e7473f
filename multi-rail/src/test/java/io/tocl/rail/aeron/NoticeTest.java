package io.tocl.rail.aeron;

import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.rail.Hex;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The bytes of version 1, as in docs/aeron-rail.md. */
class NoticeTest {
    private static final long CALL = 0x0102_0304_0506_0708L;

    @ParameterizedTest
    @CsvSource({"HELLO, 01", "CHALLENGE, 02", "PROOF, 03", "VERDICT, 04", "REFUSAL, 05", "GOODBYE, 06"})
    void aNoticeWithContent(Notice.Kind kind, String code) {
        Notice notice = new Notice(kind, CALL, 7000, 1472, Hex.bytes("0a0b"));
        byte[] golden = Hex.bytes("1a000000 01" + code + "ffff 0807060504030201 581b0000 c0050000 0a0b");

        assertThat(notice.write().array()).isEqualTo(golden);
        assertThat(Notice.read(ByteBuffer.wrap(golden)))
                .usingRecursiveComparison()
                .isEqualTo(notice);
    }

    @Test
    void aProbe() {
        assertThat(new Notice(Notice.Kind.PROBE, CALL, 7000, 512, new byte[0])
                        .write()
                        .array())
                .isEqualTo(Arrays.copyOf(Hex.bytes("00020000 0107ffff 0807060504030201 581b0000 00020000"), 512));
    }
}
