package io.tocl.shm;

import io.tocl.os.CrossSpace;
import io.tocl.spi.Span;
import java.lang.foreign.MemorySegment;

/** Where a message lies in its sender's memory, and how far it has been read. One thread uses it at a time. */
final class ZeroBuffer {
    /** One system call reads no more, so that small messages get their turn. */
    private static final int SLICE_BYTES = 512 * 1024;

    /** Address and length of each piece. What has been read is cut off. */
    private final long[] pieces;

    private int next;
    private long readBytes;

    /** Takes the list from the reader's record, which must describe {@code length} bytes. */
    ZeroBuffer(RingReader record, long length) {
        pieces = new long[Math.min(record.payloadBytes() / (2 * Long.BYTES), CrossSpace.MAX_PIECES) * 2];
        long left = length;
        for (int i = 0; i < pieces.length && left >= 0; i += 2) {
            pieces[i] = record.word(i);
            pieces[i + 1] = record.word(i + 1);
            left = pieces[i + 1] > 0 ? left - pieces[i + 1] : -1;
        }
        if (left != 0 || length == 0) {
            throw new IllegalStateException("its zero buffer does not match its envelope");
        }
    }

    boolean isRead() {
        return next == pieces.length;
    }

    /** Reads the next slice, and returns its size, or -1 if the system would not. */
    long readSlice(CrossSpace space, long pid, Span into, long length) {
        MemorySegment slice = into.piece(readBytes, Math.min(length - readBytes, SLICE_BYTES));
        for (long wanted = slice.byteSize(); wanted > 0; ) {
            long bytes = Math.min(wanted, pieces[next + 1]);
            space.gather(pieces[next], bytes);
            pieces[next] += bytes;
            pieces[next + 1] -= bytes;
            wanted -= bytes;
            if (pieces[next + 1] == 0) {
                next += 2;
            }
        }
        readBytes += slice.byteSize();
        return space.read(pid, slice) ? slice.byteSize() : -1;
    }
}
