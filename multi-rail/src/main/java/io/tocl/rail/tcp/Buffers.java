package io.tocl.rail.tcp;

import io.tocl.spi.SpinLock;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;

/**
 * Buffers of one size. A path holds one only while part of a frame is in it, so an idle path costs none, and
 * busy ones share a few that stay in the cache. Any thread may call.
 */
final class Buffers {
    private static final int MAX_SPARE = 32;

    /** Two views of the same memory. */
    record Buffer(ByteBuffer bytes, MemorySegment memory, Buffers home) {
        void release() {
            home.give(this);
        }
    }

    private final SpinLock lock = new SpinLock();
    private final ArrayDeque<Buffer> spare = new ArrayDeque<>();
    private final int bufferBytes;
    private final boolean isNative;

    /** Native buffers are little-endian, for frames. The others are as the JDK expects them. */
    Buffers(int bufferBytes, boolean isNative) {
        this.bufferBytes = bufferBytes;
        this.isNative = isNative;
    }

    Buffer take() {
        Buffer buffer;
        lock.lock();
        try {
            buffer = spare.pollLast();
        } finally {
            lock.unlock();
        }
        if (buffer != null) {
            return buffer;
        }
        ByteBuffer bytes = isNative
                ? ByteBuffer.allocateDirect(bufferBytes).order(ByteOrder.LITTLE_ENDIAN)
                : ByteBuffer.allocate(bufferBytes);
        return new Buffer(bytes, MemorySegment.ofBuffer(bytes), this);
    }

    private void give(Buffer buffer) {
        lock.lock();
        try {
            if (spare.size() < MAX_SPARE) {
                spare.addLast(buffer);
            }
        } finally {
            lock.unlock();
        }
    }
}
