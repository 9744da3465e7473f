package io.tocl.fragmenter;

/** The receiver's count of one message. A byte that arrives twice counts once. */
public final class Assembly {
    /** The most separate stretches that it remembers. */
    public static final int MAX_STRETCHES = 4096;

    private final long length;
    private final Ranges arrived = new Ranges();

    /** Starts with no bytes. */
    public Assembly(long length) {
        this.length = length;
    }

    /** Tells whether a fragment lies within the message. The numbers may be any. */
    public boolean contains(long offset, long bytes) {
        return offset >= 0 && bytes >= 0 && bytes <= length && offset <= length - bytes;
    }

    /**
     * Counts a fragment that the message {@linkplain #contains contains}.
     *
     * @return false if it would be one stretch too many, and so has to come again; never for the lowest missing bytes
     */
    public boolean add(long offset, long bytes) {
        if (arrived.count() >= MAX_STRETCHES && offset > 0 && !arrived.touches(offset, offset + bytes)) {
            return false;
        }
        arrived.add(offset, offset + bytes);
        return true;
    }

    /** Returns the number of distinct bytes so far. */
    public long arrivedBytes() {
        return arrived.bytes();
    }

    /** Tells whether every byte has arrived. */
    public boolean isComplete() {
        return arrived.bytes() == length;
    }
}
