package io.tocl.testing;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Loan;
import io.tocl.Message;
import io.tocl.Tocl;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.SplittableRandom;

/** Seeded content, so that a receiver can check a message from its seed and size alone. */
public final class Payloads {
    public static final int KIB = 1 << 10;
    public static final int MIB = 1 << 20;

    /** A size that travels whole on every route. */
    public static final int SMALL = 100;

    /** A size that is pulled on every route. */
    public static final int LARGE = 4 * MIB;

    private Payloads() {}

    /** Returns content on the heap. */
    public static byte[] payload(long seed, int size) {
        byte[] bytes = new byte[size];
        new SplittableRandom(seed).nextBytes(bytes);
        return bytes;
    }

    /** Returns content in native memory that any thread may use. */
    public static MemorySegment nativePayload(long seed, int size) {
        return write(buffer(size), seed);
    }

    /** Returns zeroed native memory that any thread may use. */
    public static MemorySegment buffer(long size) {
        return Arena.ofAuto().allocate(size);
    }

    /** Returns content in a new loan. */
    public static Loan loanOf(Tocl tocl, long seed, int size) throws InterruptedException {
        Loan loan = tocl.borrow(size);
        write(loan.segment(), seed);
        return loan;
    }

    /** Fills the segment with content, and returns it. */
    public static MemorySegment write(MemorySegment segment, long seed) {
        return segment.copyFrom(MemorySegment.ofArray(payload(seed, Math.toIntExact(segment.byteSize()))));
    }

    /** Returns a message that holds one number. */
    public static MemorySegment number(long value) {
        MemorySegment segment = MemorySegment.ofArray(new byte[Long.BYTES]);
        segment.set(JAVA_LONG_UNALIGNED, 0, value);
        return segment;
    }

    /** Reads what {@link #number} made. */
    public static long numberIn(MemorySegment segment) {
        return segment.get(JAVA_LONG_UNALIGNED, 0);
    }

    /** Reads what {@link #number} made, and closes the message. */
    public static long numberIn(Message message) {
        try (message) {
            return numberIn(message.segment());
        }
    }

    /** Asserts that the segment is exactly this content. */
    public static void assertPayload(MemorySegment actual, long seed, int size) {
        assertThat(actual.byteSize()).as("the length of payload %d", seed).isEqualTo(size);
        assertThat(actual.mismatch(MemorySegment.ofArray(payload(seed, size))))
                .as("the first wrong byte of payload %d of %d bytes", seed, size)
                .isEqualTo(-1);
    }
}
