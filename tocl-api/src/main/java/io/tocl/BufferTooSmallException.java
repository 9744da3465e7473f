package io.tocl;

/** A message did not fit the memory given to a receive. It is still in its mailbox. */
public final class BufferTooSmallException extends ToclException {
    private static final long serialVersionUID = 1;

    /** The message's size in bytes. */
    private final long length;

    /** Makes one for a message of {@code length} bytes and a buffer of {@code capacity}. */
    public BufferTooSmallException(long length, long capacity) {
        super("a message of " + length + " bytes does not fit a buffer of " + capacity
                + "; receive it again with a larger one");
        this.length = length;
    }

    /** Returns the size in bytes that a buffer needs for this message. */
    public long length() {
        return length;
    }
}
