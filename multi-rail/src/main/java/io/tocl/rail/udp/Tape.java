package io.tocl.rail.udp;

import io.tocl.spi.Span;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A moving stretch of a stream, addressed by offset. It holds pages only where bytes are kept. */
final class Tape {
    static final int PAGE_BYTES = 16 * 1024;

    private final Pool pool;
    /** A ring by page number. */
    private @Nullable Buffer[] pages = new Buffer[2];

    private long firstPage;
    private long endPage;

    Tape(Pool pool) {
        this.pool = pool;
    }

    static int within(long offset) {
        return (int) offset & (PAGE_BYTES - 1);
    }

    /** Returns how many of {@code bytes} from this offset lie in its page. */
    static int step(long offset, long bytes) {
        return (int) Math.min(bytes, PAGE_BYTES - within(offset));
    }

    /** Returns the page of an offset that was not released. */
    Buffer page(long offset) {
        long number = offset / PAGE_BYTES;
        if (number >= endPage) {
            extend(number + 1);
        }
        int slot = (int) number & (pages.length - 1);
        Buffer page = pages[slot];
        if (page == null) {
            page = pool.take();
            pages[slot] = page;
        }
        return page;
    }

    void write(long offset, MemorySegment from, long fromOffset, int bytes) {
        for (int done = 0, step; done < bytes; done += step) {
            long at = offset + done;
            step = step(at, bytes - done);
            MemorySegment.copy(from, fromOffset + done, page(at).memory, within(at), step);
        }
    }

    void write(long offset, Span from, long fromOffset, int bytes) {
        for (int done = 0, step; done < bytes; done += step) {
            long at = offset + done;
            step = step(at, bytes - done);
            from.read(fromOffset + done, page(at).memory, within(at), step);
        }
    }

    void read(long offset, Buffer to, int toOffset, int bytes) {
        for (int done = 0, step; done < bytes; done += step) {
            long at = offset + done;
            step = step(at, bytes - done);
            to.bytes.put(toOffset + done, page(at).bytes, within(at), step);
        }
    }

    /** Gives up what lies before an offset, or with {@code all} everything, and goes on from there. */
    void release(long offset, boolean all) {
        long number = offset / PAGE_BYTES;
        for (long each = firstPage, end = all ? endPage : Math.min(number, endPage); each < end; each++) {
            int slot = (int) each & (pages.length - 1);
            Buffer page = pages[slot];
            if (page != null) {
                pages[slot] = null;
                pool.give(page);
            }
        }
        firstPage = number;
        endPage = all ? number : Math.max(number, endPage);
    }

    long heldBytes() {
        return Arrays.stream(pages).filter(page -> page != null).count() * PAGE_BYTES;
    }

    private void extend(long newEndPage) {
        if (newEndPage - firstPage > pages.length) {
            @Nullable Buffer[] wider = new Buffer[2 * Integer.highestOneBit((int) (newEndPage - firstPage))];
            for (long each = firstPage; each < endPage; each++) {
                wider[(int) each & (wider.length - 1)] = pages[(int) each & (pages.length - 1)];
            }
            pages = wider;
        }
        endPage = newEndPage;
    }
}
