package io.tocl.rail.udp;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The layout of datagrams, little-endian. Serials and offsets travel as their low 32 bits.
 *
 * <pre>
 * all        0 CRC32C of the rest | 4 version | 5 kind and flags | 6 length | 8 token
 *
 * on a path  16 newest serial received | 20 bytes of the stream received without a gap
 *   DATA     24 serial | 28 offset | 32 bytes of the stream
 *   PING     24 serial | 28 zeros, any number
 *   ACK      24 disorder | 28 a bit for each of the newest serials, at serial mod WINDOW_SERIALS
 *   CLOSE    nothing
 *
 * handshake  16 port of the path | 20 capacity of its socket | 24 step; the token names the call
 *
 * frame      0 length of the head | 4 length of the body | 8 head | body
 * </pre>
 */
final class Format {
    static final byte CURRENT_VERSION = 1;

    static final int CHECKSUM = 0;
    static final int VERSION = 4;
    static final int KIND = 5;
    static final int LENGTH = 6;
    static final int TOKEN = 8;

    static final int NEWEST = 16;
    static final int RECEIVED = 20;
    /** The shortest datagram. */
    static final int COMMON_BYTES = 24;

    static final int SERIAL = 24;
    static final int OFFSET = 28;
    static final int PAYLOAD = 32;
    static final int PING_BYTES = 28;

    static final int DISORDER = 24;
    static final int BITS = 28;
    /** A datagram that is overtaken by this many counts as lost. */
    static final int WINDOW_SERIALS = 512;

    static final int ACK_BYTES = BITS + WINDOW_SERIALS / Byte.SIZE;

    static final int PORT = 16;
    static final int CAPACITY = 20;
    static final int STEP = 24;

    static final int DATA = 1;
    static final int PING = 2;
    static final int ACK = 3;
    static final int CLOSE = 4;
    static final int HELLO = 5;
    static final int CHALLENGE = 6;
    static final int PROOF = 7;
    static final int VERDICT = 8;
    static final int REFUSAL = 9;
    /** On DATA: the sender waits for the acknowledgement. */
    static final int PROMPT = 0x40;

    static final int HEAD_LENGTH = 0;
    static final int BODY_LENGTH = 4;
    static final int PREFIX_BYTES = 8;
    static final int MAX_BODY_BYTES = 256 * 1024;

    /** How far the stream may be sent beyond its first missing byte. */
    static final int WINDOW_BYTES = 8 << 20;

    /** How long an acknowledgement that nobody waits for may wait for data to ride on. */
    static final long ACK_DELAY_NS = 500_000;

    private Format() {}

    /** Returns what marks one side's datagrams, from the key of the handshake. */
    static long token(byte[] key, boolean ofCaller) {
        return ByteBuffer.wrap(key).order(ByteOrder.LITTLE_ENDIAN).getLong(ofCaller ? 0 : Long.BYTES);
    }

    /** Returns the number with these low bits that is closest to {@code near}. */
    static long widen(int low, long near) {
        return near + (low - (int) near);
    }
}
