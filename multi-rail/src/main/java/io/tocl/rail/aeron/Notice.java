package io.tocl.rail.aeron;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A datagram that rails exchange beside Aeron's, to begin or end a path. It has the frame type that Aeron leaves to
 * extensions.
 *
 * <pre>
 * 0 length | 4 version (1 byte) | 5 kind (1) | 6 0xFFFF (2) | 8 call | 16 data port | 20 datagram length | 24 content
 * </pre>
 *
 * @param call the caller's random number for this path
 * @param dataPort where the sender's driver receives
 * @param datagramBytes the longest datagram that the sender takes the path to carry; for a probe, its own length
 */
@SuppressWarnings("ArrayRecordComponent") // notices are neither compared nor kept by others
record Notice(Kind kind, long call, int dataPort, int datagramBytes, byte[] content) {
    private static final int MAX_CONTENT_BYTES = 400;
    private static final int VERSION_AT = 4;
    private static final int KIND_AT = 5;
    private static final int TYPE_AT = 6;
    private static final int HEADER_BYTES = 24;
    private static final byte VERSION = 1;
    private static final short TYPE = -1;

    enum Kind {
        /** The content of this and the next three is that step of the handshake. */
        HELLO(1),
        CHALLENGE(2),
        PROOF(3),
        VERDICT(4),
        /** There will be no path. A member is told why, in UTF-8. */
        REFUSAL(5),
        /** The path is closed. The content is its token, and the position at which the sender's stream ends. */
        GOODBYE(6),
        /** Is padded, to show what length gets through. It also makes a host say so if nobody listens at the port. */
        PROBE(7);

        private final int code;

        Kind(int code) {
            this.code = code;
        }
    }

    /** Tells whether the frame at that place is not for Aeron. */
    static boolean isNotice(ByteBuffer datagram, int at) {
        return datagram.getShort(at + TYPE_AT) == TYPE;
    }

    /** Reads a frame that fills the buffer. Returns null if it is malformed. */
    static @Nullable Notice read(ByteBuffer datagram) {
        int length = datagram.order(ByteOrder.LITTLE_ENDIAN).capacity();
        if (length < HEADER_BYTES || datagram.get(VERSION_AT) != VERSION) {
            return null;
        }
        boolean padded = datagram.get(KIND_AT) == Kind.PROBE.code;
        if (!padded && length > HEADER_BYTES + MAX_CONTENT_BYTES) {
            return null;
        }
        long call = datagram.position(Long.BYTES).getLong();
        int dataPort = datagram.getInt();
        int datagramBytes = Port.fit(padded ? length : datagram.getInt());
        byte[] content = new byte[padded ? 0 : length - HEADER_BYTES];
        datagram.get(content);
        for (Kind kind : Kind.values()) {
            if (kind.code == datagram.get(KIND_AT) && dataPort > 0 && dataPort <= 0xFFFF) {
                return new Notice(kind, call, dataPort, datagramBytes, content);
            }
        }
        return null;
    }

    ByteBuffer write() {
        byte[] kept = Arrays.copyOf(content, Math.min(content.length, MAX_CONTENT_BYTES));
        int length = kind == Kind.PROBE ? datagramBytes : HEADER_BYTES + kept.length;
        ByteBuffer datagram = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
        datagram.putInt(datagram.capacity()).put(VERSION).put((byte) kind.code).putShort(TYPE);
        return datagram.putLong(call)
                .putInt(dataPort)
                .putInt(datagramBytes)
                .put(kept)
                .clear();
    }
}
