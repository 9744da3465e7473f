package io.tocl.rail.udp;

import static io.tocl.rail.udp.Format.PREFIX_BYTES;
import static io.tocl.rail.udp.Format.WINDOW_BYTES;

import io.tocl.spi.Span;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;

/** The stream from its first byte that the other side may lack, and which of it is to be sent next. */
final class Backlog {
    /** It takes no more frames while this much waits. A short frame may have to wait behind it. */
    private static final int MAX_WAITING_BYTES = 256 * 1024;

    private final Tape tape;
    /** Lost bytes, in the order of their loss. No byte is here twice, or both here and in flight. */
    private final ArrayDeque<Stretch> lost = new ArrayDeque<>(1);

    private long acknowledged;
    private long sent;
    private long end;

    Backlog(Pool pages) {
        tape = new Tape(pages);
    }

    long acknowledged() {
        return acknowledged;
    }

    /** Returns the end of what was sent at least once. */
    long sent() {
        return sent;
    }

    boolean hasRoom() {
        return end - sent < MAX_WAITING_BYTES;
    }

    void add(MemorySegment lead, int leadBytes, MemorySegment rest, long restOffset, int restBytes) {
        long at = begin(lead, leadBytes, leadBytes + restBytes, 0);
        tape.write(at, rest, restOffset, restBytes);
        end = at + restBytes;
    }

    /** Adds nothing if it throws. */
    void add(MemorySegment lead, int leadBytes, Span body, long bodyOffset, int bodyBytes) {
        long at = begin(lead, leadBytes, leadBytes, bodyBytes);
        tape.write(at, body, bodyOffset, bodyBytes);
        end = at + bodyBytes;
    }

    /** Returns how many bytes in a row are ready from {@link #nextOffset}. Lost ones go first. */
    long readyBytes() {
        Stretch first = lost.peekFirst();
        while (first != null && first.end <= acknowledged) {
            lost.removeFirst();
            first = lost.peekFirst();
        }
        if (first == null) {
            return Math.min(end, acknowledged + WINDOW_BYTES) - sent;
        }
        first.start = Math.max(first.start, acknowledged);
        return first.end - first.start;
    }

    long nextOffset() {
        return lost.isEmpty() ? sent : lost.getFirst().start;
    }

    /** Copies out bytes that {@link #readyBytes} has just promised. */
    void take(Buffer to, int at, int bytes) {
        tape.read(nextOffset(), to, at, bytes);
        Stretch first = lost.peekFirst();
        if (first == null) {
            sent += bytes;
            return;
        }
        first.start += bytes;
        if (first.start == first.end) {
            lost.removeFirst();
        }
    }

    void repeat(long offset, int bytes) {
        Stretch last = lost.peekLast();
        if (last != null && last.end == offset) {
            last.end += bytes;
        } else {
            lost.addLast(new Stretch(offset, offset + bytes));
        }
    }

    void acknowledge(long offset) {
        if (offset > acknowledged) {
            acknowledged = offset;
            tape.release(offset, offset == end);
        }
    }

    /** Drops everything. */
    void clear() {
        sent = end;
        acknowledge(end);
    }

    long heldBytes() {
        return tape.heldBytes();
    }

    private long begin(MemorySegment lead, int leadBytes, int headBytes, int bodyBytes) {
        long prefix = (long) bodyBytes << Integer.SIZE | headBytes;
        if (Tape.step(end, PREFIX_BYTES) == PREFIX_BYTES) {
            tape.page(end).bytes.putLong(Tape.within(end), prefix);
        } else {
            for (int i = 0; i < PREFIX_BYTES; i++) {
                tape.page(end + i).bytes.put(Tape.within(end + i), (byte) (prefix >>> (i * Byte.SIZE)));
            }
        }
        tape.write(end + PREFIX_BYTES, lead, 0, leadBytes);
        return end + PREFIX_BYTES + leadBytes;
    }
}
