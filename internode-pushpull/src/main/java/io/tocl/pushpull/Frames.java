package io.tocl.pushpull;

/**
 * The layout of a frame's head.
 *
 * <pre>
 *  0 kind and flags   4 serial    8 receipt   12 run   16 stream position acknowledged
 * signal    24 end
 * records   24 stream position    32 whole records
 * fragment  24 id of the offer    32 offset in the message    40 end; the data is the frame's body
 * </pre>
 *
 * Serials count on one lane in one direction, from 1, and wrap. The receipt is the last serial that has arrived, and the
 * run says how many serials up to it were kept without a gap.
 */
final class Frames {
    static final int KIND_AND_SERIAL = 0;
    static final int RECEIPT_AND_RUN = 8;
    static final int ACKNOWLEDGED = 16;
    static final int POSITION = 24;
    static final int ID = 24;
    static final int OFFSET = 32;

    static final int SIGNAL_BYTES = 24;
    static final int RECORDS_BYTES = 32;
    static final int FRAGMENT_BYTES = 40;

    static final int SIGNAL = 1;
    static final int RECORDS = 2;
    static final int FRAGMENT = 3;
    static final int KIND_MASK = 0xFF;

    /** The frame has a serial. */
    static final int NUMBERED = 1 << 8;
    /** Its receipt is wanted at once. */
    static final int PROMPT = 1 << 9;
    /** The sender of this fragment has seen the pull, and will not take the message back. */
    static final int PULLED = 1 << 10;

    static final int FLAGS = NUMBERED | PROMPT | PULLED;
    static final int MAX_RUN = 1 << 16;

    private Frames() {}

    /** Throws unless the lengths of a frame fit its kind. */
    static void check(int flags, int headBytes, int bodyBytes) throws MalformedFrameException {
        boolean sound = switch (flags & ~FLAGS) {
            case SIGNAL -> headBytes == SIGNAL_BYTES && bodyBytes == 0;
            case RECORDS -> headBytes >= RECORDS_BYTES && bodyBytes == 0;
            case FRAGMENT -> headBytes == FRAGMENT_BYTES && bodyBytes > 0;
            default -> false;
        };
        if (!sound) {
            throw new MalformedFrameException("a frame of an unknown kind or an impossible length");
        }
    }
}
