package io.tocl.spi;

import io.tocl.Pieces;
import io.tocl.ToclException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * The memory of one message, addressed by offset in the message. It is a list of segments, or equal blocks of one
 * segment. Immutable.
 */
public final class Span implements Pieces {
    private final MemorySegment[] segments;
    /** For a list, the offset in the message at which each segment ends. Empty for blocks. */
    private final long[] ends;

    private final long blockBytes;
    private final long strideBytes;
    private final long length;

    private final boolean mapped;

    private Span(MemorySegment[] segments, long[] ends, long blockBytes, long strideBytes, long length) {
        this(segments, ends, blockBytes, strideBytes, length, isAnyMapped(segments));
    }

    private Span(
            MemorySegment[] segments, long[] ends, long blockBytes, long strideBytes, long length, boolean mapped) {
        this.mapped = mapped;
        this.segments = segments;
        this.ends = ends;
        this.blockBytes = blockBytes;
        this.strideBytes = strideBytes;
        this.length = length;
    }

    /** Returns the span of one whole segment. */
    public static Span of(MemorySegment segment) {
        long length = segment.byteSize();
        return new Span(new MemorySegment[] {segment}, new long[] {length}, 0, 0, length);
    }

    /** See {@link Pieces#of(List)}. */
    public static Span ofList(List<MemorySegment> list) {
        MemorySegment[] segments = list.stream().filter(s -> s.byteSize() > 0).toArray(MemorySegment[]::new);
        long[] ends = new long[segments.length];
        long length = 0;
        for (int i = 0; i < ends.length; i++) {
            length += segments[i].byteSize();
            ends[i] = length;
        }
        return new Span(segments, ends, 0, 0, length);
    }

    /** See {@link Pieces#strided}. */
    public static Span ofBlocks(MemorySegment segment, long blockBytes, long strideBytes, long count) {
        if (blockBytes <= 0 || strideBytes < blockBytes || count < 0) {
            throw new ToclException("strided pieces need 0 < block <= stride and count >= 0, not block " + blockBytes
                    + ", stride " + strideBytes + " and count " + count);
        }
        long size = segment.byteSize();
        if (count > 0 && (size < blockBytes || count - 1 > (size - blockBytes) / strideBytes)) {
            throw new ToclException(count + " blocks of " + blockBytes + " bytes at a stride of " + strideBytes
                    + " do not fit a segment of " + size + " bytes");
        }
        return count <= 1 || blockBytes == strideBytes
                ? of(segment.asSlice(0, count * blockBytes))
                : new Span(new MemorySegment[] {segment}, new long[0], blockBytes, strideBytes, count * blockBytes);
    }

    @Override
    public void gather(MemorySegment into) {
        if (into.byteSize() > length) {
            throw new ToclException("pieces of " + length + " bytes cannot fill a segment of " + into.byteSize());
        }
        read(0, into, 0, into.byteSize());
    }

    @Override
    public long length() {
        return length;
    }

    /** Returns how many separate stretches of memory there are. */
    public long pieces() {
        return blockBytes == 0 ? segments.length : length / blockBytes;
    }

    /** Returns the contiguous memory that starts at {@code offset}: at least one byte and at most {@code limit}. */
    public MemorySegment piece(long offset, long limit) {
        if (blockBytes != 0) {
            long within = offset % blockBytes;
            return segments[0].asSlice(
                    offset / blockBytes * strideBytes + within, Math.min(limit, blockBytes - within));
        }
        int i = indexOf(offset);
        long left = ends[i] - offset;
        return segments[i].asSlice(segments[i].byteSize() - left, Math.min(limit, left));
    }

    /** Copies {@code bytes} from {@code offset} of the message to {@code to}. */
    public void read(long offset, MemorySegment to, long toOffset, long bytes) {
        copy(offset, to, toOffset, bytes, true);
    }

    /** Copies {@code bytes} from {@code from} to {@code offset} of the message. */
    public void write(long offset, MemorySegment from, long fromOffset, long bytes) {
        copy(offset, from, fromOffset, bytes, false);
    }

    /** Copies the whole message to the start of {@code to}. */
    public void copyTo(Span to) {
        for (long offset = 0; offset < length; ) {
            // Walk the side with the fewer pieces; the other side has the tighter loop.
            boolean mine = pieces() <= to.pieces();
            MemorySegment piece = (mine ? this : to).piece(offset, length - offset);
            (mine ? to : this).copy(offset, piece, 0, piece.byteSize(), !mine);
            offset += piece.byteSize();
        }
    }

    /** Tells whether every segment passes the test. */
    public boolean all(Predicate<MemorySegment> test) {
        for (MemorySegment segment : segments) {
            if (!test.test(segment)) {
                return false;
            }
        }
        return true;
    }

    /** Shows every segment to {@code action}. */
    public void forEach(Consumer<MemorySegment> action) {
        for (MemorySegment segment : segments) {
            action.accept(segment);
        }
    }

    /** Tells whether no arena behind it has been closed. */
    public boolean isAlive() {
        for (MemorySegment segment : segments) {
            if (!segment.scope().isAlive()) {
                return false;
            }
        }
        return true;
    }

    /** Tells whether some of it is a file, whose pages may turn out to be unreadable. {@link #map} keeps this. */
    public boolean isMapped() {
        return mapped;
    }

    /** Tells whether the system can address it: all is native, in pieces of {@code pieceBytes} or more on average. */
    public boolean isDirect(long pieceBytes) {
        for (MemorySegment segment : segments) {
            if (!segment.isNative()) {
                return false;
            }
        }
        return pieces() <= Math.max(1, length / pieceBytes);
    }

    /** Returns the same shape over other views of the same segments. */
    public Span map(UnaryOperator<MemorySegment> view) {
        MemorySegment[] views = segments.clone();
        for (int i = 0; i < views.length; i++) {
            views[i] = view.apply(views[i]);
        }
        return new Span(views, ends, blockBytes, strideBytes, length, mapped);
    }

    private static boolean isAnyMapped(MemorySegment[] segments) {
        for (MemorySegment segment : segments) {
            if (segment.isMapped()) {
                return true;
            }
        }
        return false;
    }

    private int indexOf(long offset) {
        int found = Arrays.binarySearch(ends, offset);
        return found >= 0 ? found + 1 : -found - 1;
    }

    private void copy(long offset, MemorySegment flat, long flatOffset, long bytes, boolean out) {
        copyPieces(offset, flat, flatOffset, bytes, out);
        if (mapped || flat.isMapped()) {
            // Compiled code goes on after a fault in a file, and throws its InternalError only at the next native call.
            boolean _ = Thread.holdsLock(this);
        }
    }

    private void copyPieces(long offset, MemorySegment flat, long flatOffset, long bytes, boolean out) {
        if (bytes == 0) {
            return;
        }
        long end = flatOffset + bytes;
        if (blockBytes != 0) {
            long within = offset % blockBytes;
            long block = offset / blockBytes * strideBytes;
            for (long at = flatOffset; at < end; block += strideBytes, within = 0) {
                long step = Math.min(end - at, blockBytes - within);
                move(segments[0], block + within, flat, at, step, out);
                at += step;
            }
            return;
        }
        int i = indexOf(offset);
        long within = segments[i].byteSize() - (ends[i] - offset);
        for (long at = flatOffset; at < end; i++, within = 0) {
            long step = Math.min(end - at, segments[i].byteSize() - within);
            move(segments[i], within, flat, at, step, out);
            at += step;
        }
    }

    private static void move(MemorySegment own, long ownAt, MemorySegment flat, long flatAt, long bytes, boolean out) {
        if (bytes == Long.BYTES) { // a column of longs or doubles
            if (out) {
                flat.set(ValueLayout.JAVA_LONG_UNALIGNED, flatAt, own.get(ValueLayout.JAVA_LONG_UNALIGNED, ownAt));
            } else {
                own.set(ValueLayout.JAVA_LONG_UNALIGNED, ownAt, flat.get(ValueLayout.JAVA_LONG_UNALIGNED, flatAt));
            }
        } else if (out) {
            MemorySegment.copy(own, ownAt, flat, flatAt, bytes);
        } else {
            MemorySegment.copy(flat, flatAt, own, ownAt, bytes);
        }
    }
}
