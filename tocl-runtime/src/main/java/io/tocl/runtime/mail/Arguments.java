package io.tocl.runtime.mail;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Pieces;
import io.tocl.ToclException;
import io.tocl.spi.Span;
import java.lang.foreign.MemorySegment;

/** The checks on what users pass to a mailbox. */
final class Arguments {
    private Arguments() {}

    static void checkSend(Address to, int tag) {
        if (tag < 0) {
            throw new ToclException("a message's tag must be 0 or more, not " + tag);
        }
        if (to.process() == 0) {
            throw new ToclException("cannot send to " + to + ": Address.ANY is for receiving; name one mailbox");
        }
    }

    static void checkReceive(Address from, int tag) {
        if (tag < Mailbox.ANY_TAG) {
            throw new ToclException("a receive's tag must be 0 or more, or Mailbox.ANY_TAG, not " + tag);
        }
        if (from.process() == 0 && (from.thread() | from.host()) != 0) {
            throw new ToclException(from + " is no mailbox's address; use Address.ANY to receive from all");
        }
    }

    static void checkRail(int rail, int rails) {
        if (rail < 0 || rail >= rails) {
            throw new ToclException("there is no rail " + rail + ": tocl.rails has " + rails + ", counted from 0");
        }
    }

    static MemorySegment usable(MemorySegment segment) {
        if (!segment.isAccessibleBy(Thread.currentThread())) {
            throw new ToclException("this memory is confined to another thread; use a shared arena");
        }
        if (!segment.scope().isAlive()) {
            throw Failures.arenaClosed();
        }
        return segment;
    }

    static MemorySegment writable(MemorySegment segment) {
        if (segment.isReadOnly()) {
            throw new ToclException("cannot receive into read-only memory");
        }
        return usable(segment);
    }

    static Span usable(Pieces pieces) {
        Span span = (Span) pieces;
        span.forEach(Arguments::usable);
        return span;
    }

    static Span writable(Pieces pieces) {
        Span span = (Span) pieces;
        span.forEach(Arguments::writable);
        return span;
    }
}
