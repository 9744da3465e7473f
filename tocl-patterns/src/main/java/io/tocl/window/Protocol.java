package io.tocl.window;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;

/**
 * The tags between a handle and the owner's process. Numbers are little-endian. The data and the answer of a {@link
 * Request} have a tag of their own, so that one that is given up cannot be taken for the next.
 */
final class Protocol {
    static final ValueLayout.OfInt INT = ValueLayout.JAVA_INT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
    static final ValueLayout.OfLong LONG = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

    /** The start of {@link #OPEN}, and {@link #REFUSED}, are the same in all versions. */
    static final long VERSION = 1;

    /** To the window: the version, and a key's secret. */
    static final int OPEN = 0;
    /** From a new session: the window's size, and the ordinal of the access. */
    static final int OPENED = 1;
    /** From the window: the sentence that says why not. */
    static final int REFUSED = 2;
    /** To a session. */
    static final int REQUEST = 3;
    /** A session's last message: the number up to which it has carried out all requests, and why it ends. */
    static final int FAREWELL = 4;

    static final int MAX_FAREWELL_BYTES = 512;

    private static final int FIRST_OWN_TAG = 5;

    private Protocol() {}

    static int tagOf(long request) {
        return FIRST_OWN_TAG + (int) (request % (Integer.MAX_VALUE - FIRST_OWN_TAG));
    }

    static MemorySegment words(long... values) {
        MemorySegment segment = MemorySegment.ofArray(new byte[values.length * Long.BYTES]);
        for (int i = 0; i < values.length; i++) {
            segment.setAtIndex(LONG, i, values[i]);
        }
        return segment;
    }
}
