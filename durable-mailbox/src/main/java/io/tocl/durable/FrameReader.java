package io.tocl.durable;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;

/** Holds and checks one of the {@link Frames} that an inbox gets, until the next. One thread at a time uses it. */
final class FrameReader {
    private ByteBuffer frame = Disk.buffer(0);
    private Source source = new Source(0, "");
    private long lastSequence;
    private long length;
    private long offset;

    /** Copies a frame, and tells whether it is well formed. If not, nothing else may be asked. */
    boolean read(int kind, MemorySegment bytes) {
        if (bytes.byteSize() < Frames.SOURCE_AT || bytes.byteSize() > Frames.MOST_BYTES) {
            return false;
        }
        int size = (int) bytes.byteSize();
        if (frame.capacity() < size) {
            frame = Disk.buffer(Math.clamp(2L * frame.capacity(), size, Frames.MOST_BYTES));
        }
        MemorySegment.copy(bytes, 0, MemorySegment.ofBuffer(frame.clear().limit(size)), 0, size);
        int sourceBytes = frame.getShort(Frames.SOURCE_BYTES_AT);
        if (frame.get(0) != Frames.VERSION
                || sourceBytes <= Long.BYTES
                || sourceBytes > Math.min(Source.MOST_BYTES, size - Frames.SOURCE_AT)) {
            return false;
        }
        source = Source.read(frame, Frames.SOURCE_AT, sourceBytes);
        frame.position(Frames.SOURCE_AT + sourceBytes);
        return source.toBytes().length == sourceBytes
                && (kind == Frames.ENTRIES ? readEntries() : kind == Frames.PART && readPart());
    }

    Source source() {
        return source;
    }

    long previous() {
        return frame.getLong(Frames.PREVIOUS_AT);
    }

    /** Returns that of the last entry, or of a part's message. */
    long lastSequence() {
        return lastSequence;
    }

    /** Returns the entries or the part's bytes, between the buffer's position and its limit. */
    ByteBuffer body() {
        return frame;
    }

    /** Takes the entries up to a sequence number off the body, and returns how many are left. */
    int skipEntriesUpTo(long mark) {
        int left = frame.getInt(Frames.NUMBER_AT);
        for (; left > 0 && Entries.sequence(frame, frame.position()) <= mark; left--) {
            frame.position(frame.position() + Entries.size(frame, frame.position()));
        }
        return left;
    }

    /** Returns that of a part's message. */
    int tag() {
        return frame.getInt(Frames.NUMBER_AT);
    }

    /** Returns that of a part's message. */
    long length() {
        return length;
    }

    /** Returns where a part lies in its message. */
    long offset() {
        return offset;
    }

    private boolean readEntries() {
        int count = frame.getInt(Frames.NUMBER_AT);
        if (frame.remaining() > Entries.MOST_BYTES
                || Entries.end(frame, frame.position(), frame.limit(), count, false) != frame.limit()) {
            return false;
        }
        for (int at = frame.position(); at < frame.limit(); at += Entries.size(frame, at)) {
            lastSequence = Entries.sequence(frame, at);
        }
        return true;
    }

    private boolean readPart() {
        if (frame.remaining() <= Frames.PART_HEADER_BYTES) {
            return false;
        }
        lastSequence = frame.getLong();
        length = frame.getLong();
        offset = frame.getLong();
        return tag() >= 0
                && LargeFile.isLength(length)
                && offset >= 0
                && frame.remaining() == Math.min(LargeFile.PART_BYTES, length - offset);
    }
}
