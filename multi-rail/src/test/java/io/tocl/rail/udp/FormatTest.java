package io.tocl.rail.udp;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.rail.Hex;
import io.tocl.spi.Span;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.SplittableRandom;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The bytes of version 1, as in docs/udp-rail.md. */
class FormatTest {
    private static final String CALLERS = "0102030405060708";
    private static final String CALLEDS = "1112131415161718";

    private final Buffer buffer = new Buffer(Commons.LARGE_BYTES);

    @Test
    void theStepsOfTheHandshake() {
        int[] kinds = {Format.HELLO, Format.CHALLENGE, Format.PROOF, Format.VERDICT, Format.REFUSAL};
        assertThat(kinds).containsExactly(5, 6, 7, 8, 9);
        Step proof = new Step(Format.PROOF, 0x0807_0605_0403_0201L, 7000, 1 << 22, Hex.bytes("0a0b"));
        assertWritten(proof.write(buffer), "01 07 1a00" + CALLERS + "581b0000 00004000 0a0b");
    }

    @ParameterizedTest
    @CsvSource({"4194304, 01", "1024, 41"})
    void aShortLifeOfAPath(int capacityBytes, String dataKind) {
        Side caller = side(true, capacityBytes);
        Side called = side(false, capacityBytes);
        MemorySegment text = MemorySegment.ofArray(Hex.bytes("0a0b0c0d0e"));

        caller.session.transmit(0);
        called.take(buffer, next(caller, "01 02 1c00" + CALLERS + "00000000 00000000 01000000"), 0);
        String bits = "02" + "00".repeat(63);
        caller.take(buffer, next(called, "01 03 5c00" + CALLEDS + "01000000 00000000 00000000" + bits), 0);

        called.session.backlog.add(text, 2, Span.of(text), 2, 3);
        called.session.transmit(0);
        String frame = "02000000 03000000 0a0b 0c0d0e";
        next(called, "01" + dataKind + "2d00" + CALLEDS + "01000000 00000000 01000000 00000000" + frame);

        called.session.close(0);
        next(called, "01 04 1800" + CALLEDS + "01000000 00000000");
    }

    private static Side side(boolean dialled, int capacityBytes) {
        byte[] key = Hex.bytes(CALLERS + CALLEDS);
        long own = Format.token(key, dialled);
        Terms terms = new Terms(own, Format.token(key, !dialled), capacityBytes, 548, 548, dialled);
        Side side = new Side(terms, new SplittableRandom(1), () -> 0);
        side.out.delayNs = 0;
        side.out.bytesPerNs = Double.MAX_VALUE;
        return side;
    }

    private int next(Side from, String afterChecksum) {
        int length = from.out.read(buffer);
        assertWritten(length, afterChecksum);
        return length;
    }

    private void assertWritten(int length, String afterChecksum) {
        byte[] rest = Hex.bytes(afterChecksum);
        CRC32C checksum = new CRC32C();
        checksum.update(rest);
        ByteBuffer golden = ByteBuffer.allocate(Integer.BYTES + rest.length).order(ByteOrder.LITTLE_ENDIAN);
        golden.putInt((int) checksum.getValue()).put(rest);
        assertThat(buffer.memory.asSlice(0, length).toArray(JAVA_BYTE))
                .inHexadecimal()
                .isEqualTo(golden.array());
    }
}
