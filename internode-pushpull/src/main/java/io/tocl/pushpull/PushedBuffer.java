package io.tocl.pushpull;

import java.util.concurrent.atomic.AtomicLong;

/**
 * The bound on the bytes that one process keeps between their push and their pull. Memory is taken only as they arrive.
 * What does not fit is dropped, and comes again after the pull. Any thread may call.
 */
public final class PushedBuffer {
    private final AtomicLong reservedBytes = new AtomicLong();
    private volatile long capacityBytes;

    /** Makes an empty one. */
    public PushedBuffer(long capacityBytes) {
        this.capacityBytes = capacityBytes;
    }

    /** Changes the bound. What is kept already stays until it is pulled. */
    public void resize(long bytes) {
        capacityBytes = bytes;
    }

    /** Returns the bound. */
    public long capacityBytes() {
        return capacityBytes;
    }

    /** Returns how much is set aside for open offers. */
    public long reservedBytes() {
        return reservedBytes.get();
    }

    /** Sets aside as much of {@code bytes} as fits, and returns that. */
    int reserve(int bytes) {
        while (true) {
            long before = reservedBytes.get();
            int granted = Math.clamp(capacityBytes - before, 0, bytes);
            if (reservedBytes.compareAndSet(before, before + granted)) {
                return granted;
            }
        }
    }

    void release(int bytes) {
        reservedBytes.addAndGet(-bytes);
    }
}
