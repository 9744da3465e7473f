package io.tocl.pushpull;

import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** What the endpoints of one process have done, apart from the small messages. Any thread may call. */
public final class Tally {
    final AtomicLong pushedBytes = new AtomicLong();
    final AtomicLong droppedBytes = new AtomicLong();
    final AtomicLong repeatedBytes = new AtomicLong();
    final AtomicLong resentBytes = new AtomicLong();
    final AtomicLong stalls = new AtomicLong();
    final AtomicLong fragments = new AtomicLong();

    /** Starts at zero. */
    public Tally() {}

    /** Adds the counts to {@code counters}. */
    public void count(Map<String, Long> counters) {
        counters.put("push.sent.bytes", pushedBytes.get());
        counters.put("push.dropped.bytes", droppedBytes.get());
        counters.put("rails.repeated.bytes", repeatedBytes.get());
        counters.put("rails.resent.bytes", resentBytes.get());
        counters.put("rails.stalls", stalls.get());
        counters.put("rails.fragments", fragments.get());
    }
}
