package io.tocl.rail.udp;

import io.tocl.spi.SpinLock;
import org.jspecify.annotations.Nullable;

/** Lends buffers of one size to the paths of a rail. One that is not given back is collected. Any thread may call. */
final class Pool {
    private final SpinLock lock = new SpinLock();
    private final int bufferBytes;
    private int room;
    private @Nullable Buffer top;

    Pool(int bufferBytes, int maxSpare) {
        this.bufferBytes = bufferBytes;
        room = maxSpare;
    }

    Buffer take() {
        lock.lock();
        Buffer spare = top;
        if (spare != null) {
            top = spare.next;
            spare.next = null;
            room++;
        }
        lock.unlock();
        return spare != null ? spare : new Buffer(bufferBytes);
    }

    void give(Buffer buffer) {
        lock.lock();
        if (room > 0) {
            buffer.next = top;
            top = buffer;
            room--;
        }
        lock.unlock();
    }
}
