package io.tocl.pushpull;

import io.tocl.spi.Link;

/**
 * The layout of the records in the stream. Each is padded to a multiple of 8 bytes.
 *
 * <pre>
 *          0 kind (8 bits) and length of the payload (24 bits)
 * message  4 tag    8 source   16 target   24 payload
 * offer    4 tag    8 source   16 target   24 length   32 bytes pushed in all   40 payload: the first push
 * others   4 flag   8 value    16 end
 * </pre>
 *
 * Offers have no id on the wire: both sides count them, from 0.
 */
final class Records {
    static final int KIND_AND_TAG = 0;
    static final int SOURCE = 8;
    static final int TARGET = 16;
    static final int LENGTH = 24;
    static final int PUSHED = 32;
    static final int VALUE = 8;

    static final int MESSAGE_BYTES = 24;
    static final int OFFER_BYTES = 40;
    static final int CONTROL_BYTES = 16;

    static final int MESSAGE = 1;
    static final int OFFER = 2;
    static final int CONFIRMED_OFFER = 3;
    /** The value is the id of an offer, as in the next four. The flag is 1 if the first push was kept. */
    static final int PULL = 4;
    /** The sender has seen the pull, and has no fragment to say so with. */
    static final int GO = 5;

    static final int WITHDRAW = 6;
    static final int DONE = 7;
    static final int REFUSE = 8;
    /** The value is how many bytes may be pushed and not yet pulled. */
    static final int CREDIT = 9;

    static final int GOODBYE = 10;

    private Records() {}

    static int header(int kind, int payloadBytes) {
        return kind | payloadBytes << 8;
    }

    static int kind(int header) {
        return header & 0xFF;
    }

    static int payloadBytes(int header) {
        return header >>> 8;
    }

    /** Returns the length of the record that starts with this header, or -1 if none does. */
    static int bytes(int header) {
        int kind = kind(header);
        int payloadBytes = payloadBytes(header);
        if (kind < MESSAGE || kind > GOODBYE || payloadBytes > (kind < PULL ? Link.MAX_WHOLE_BYTES : 0)) {
            return -1;
        }
        return (kind == MESSAGE ? MESSAGE_BYTES : kind < PULL ? OFFER_BYTES : CONTROL_BYTES)
                + ((payloadBytes + 7) & ~7);
    }

    static void putEnvelope(long[] words, long at, int header, long source, long target, int tag) {
        Words.put(words, at + KIND_AND_TAG, Words.of(header, tag));
        Words.put(words, at + SOURCE, source);
        Words.put(words, at + TARGET, target);
    }
}
