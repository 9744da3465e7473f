package io.tocl.rail.udp;

import io.tocl.rail.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** The memory and the counters that the paths of a rail share. Any thread may call. */
final class Commons {
    /** Holds a batch of datagrams, or the longest head with its prefix. */
    static final int LARGE_BYTES = Format.PREFIX_BYTES + Path.MAX_HEAD_BYTES;

    final Pool pages = new Pool(Tape.PAGE_BYTES, Format.WINDOW_BYTES / Tape.PAGE_BYTES);
    final Pool large = new Pool(LARGE_BYTES, 16);

    final AtomicLong sent = new AtomicLong();
    final AtomicLong received = new AtomicLong();
    final AtomicLong retransmitted = new AtomicLong();
    final AtomicLong duplicates = new AtomicLong();
    final AtomicLong malformed = new AtomicLong();
    final AtomicLong timeouts = new AtomicLong();
    final AtomicLong socketErrors = new AtomicLong();
    final AtomicLong emulatedLosses = new AtomicLong();

    /** Counts a datagram without the right token. */
    final Runnable dropStranger;

    Commons(Runnable dropStranger) {
        this.dropStranger = dropStranger;
    }

    void count(String prefix, Map<String, Long> counters) {
        counters.put(prefix + "datagrams.sent", sent.get());
        counters.put(prefix + "datagrams.received", received.get());
        counters.put(prefix + "datagrams.retransmitted", retransmitted.get());
        counters.put(prefix + "datagrams.duplicate", duplicates.get());
        counters.put(prefix + "datagrams.malformed", malformed.get());
        counters.put(prefix + "timeouts", timeouts.get());
        counters.put(prefix + "socket.errors", socketErrors.get());
        counters.put(prefix + "emulated.losses", emulatedLosses.get());
    }
}
