package io.tocl.rpc;

import io.tocl.ToclException;
import java.util.Arrays;

/** A fuzz target: any bytes behind a valid header give a record that can be sent again, or a {@link ToclException}. */
public final class RecordFuzz {
    private static final int HEADER_BYTES = 1 + Integer.BYTES;
    private static final byte[] HEADER = CodecTest.CODEC.encode(CodecTest.SAMPLE);

    private RecordFuzz() {}

    /** Tries one input. */
    public static void fuzzerTestOneInput(byte[] input) {
        byte[] sealed = Arrays.copyOf(HEADER, HEADER_BYTES + input.length);
        System.arraycopy(input, 0, sealed, HEADER_BYTES, input.length);
        CodecTest.Everything value;
        try {
            value = CodecTest.CODEC.decode(sealed);
        } catch (ToclException _) {
            return;
        }
        CodecTest.CODEC.decode(CodecTest.CODEC.encode(value));
    }
}
