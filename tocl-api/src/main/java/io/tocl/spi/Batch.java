package io.tocl.spi;

/**
 * Small whole messages from one mailbox to another that lie in order in one buffer, so that they can be copied as one.
 * A link fills it, and uses it again after {@link LinkListener#onBatch}. One thread uses it at a time.
 */
public final class Batch {
    /** The most messages in one. */
    public static final int MAX_MESSAGES = 256;

    /** The longest message in one. */
    public static final int MAX_MESSAGE_BYTES = 1024;

    /** The most bytes from the start of the first message to the end of the last. */
    public static final int MAX_BYTES = 16 * 1024;

    private final int[] tags = new int[MAX_MESSAGES];
    private final int[] offsets = new int[MAX_MESSAGES];
    private final int[] lengths = new int[MAX_MESSAGES];
    private int size;

    /** Makes an empty one. */
    public Batch() {}

    /** Sets a message, and makes it the last. It must lie behind the one before. */
    public void put(int index, int tag, int offset, int length) {
        tags[index] = tag;
        offsets[index] = offset;
        lengths[index] = length;
        size = index + 1;
    }

    /** Returns the number of messages. */
    public int size() {
        return size;
    }

    /** Returns a message's tag. */
    public int tag(int index) {
        return tags[index];
    }

    /** Returns where in the buffer a message starts. */
    public int offset(int index) {
        return offsets[index];
    }

    /** Returns a message's length. */
    public int length(int index) {
        return lengths[index];
    }

    /** Returns the bytes from the start of the first message to the end of the last. */
    public int spannedBytes() {
        return offsets[size - 1] + lengths[size - 1] - offsets[0];
    }
}
