package io.tocl.fragmenter;

/** The sender's count of one message. Each byte is waiting, under way or delivered; the lowest waiting ones go first. */
public final class Cutter {
    private final long length;
    private final Ranges waiting = new Ranges();
    private final Ranges delivered = new Ranges();

    /** Starts with all bytes waiting. */
    public Cutter(long length) {
        this.length = length;
        waiting.add(0, length);
    }

    /** Returns how many bytes wait to be sent. */
    public long waitingBytes() {
        return waiting.bytes();
    }

    /** Returns where the next fragment starts, or the length if nothing waits. */
    public long nextOffset() {
        return waiting.count() == 0 ? length : waiting.start(0);
    }

    /** Cuts the fragment at {@link #nextOffset} and returns its length: at most {@code maxBytes}, 0 if nothing waits. */
    public int cut(int maxBytes) {
        if (waiting.count() == 0) {
            return 0;
        }
        long start = waiting.start(0);
        int bytes = (int) Math.min(maxBytes, waiting.end(0) - start);
        waiting.remove(start, start + bytes);
        return bytes;
    }

    /** Notes that a fragment has arrived. Its bytes never wait again. */
    public void delivered(long offset, long bytes) {
        delivered.add(offset, offset + bytes);
        waiting.remove(offset, offset + bytes);
    }

    /** Has a fragment that is lost or late wait again, but for the bytes that another copy has delivered. */
    public void repeat(long offset, long bytes) {
        long end = offset + bytes;
        waiting.add(offset, end);
        for (int i = 0; i < delivered.count() && delivered.start(i) < end; i++) {
            waiting.remove(Math.max(offset, delivered.start(i)), Math.min(end, delivered.end(i)));
        }
    }

    /** Tells whether every byte has arrived. */
    public boolean isDelivered() {
        return delivered.bytes() == length;
    }
}
