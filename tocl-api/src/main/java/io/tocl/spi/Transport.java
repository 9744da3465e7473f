package io.tocl.spi;

import java.util.Map;

/** One way to reach other processes: shared memory, or the rails. Any thread may call. */
public interface Transport {
    /** Returns what others need to reach this process. It goes into the directory. */
    Map<String, String> contact();

    /**
     * Makes the one link to a process, without waiting for it and without calling the listener. The link connects by
     * itself, takes messages at once, and watches the process from now on, even if nothing is sent.
     *
     * @param contact what that process put into the directory; empty if it called first and is no longer there
     */
    Link open(long process, Map<String, String> contact, LinkListener listener);

    /** Adds this transport's counters to {@code counters}. */
    void count(Map<String, Long> counters);

    /**
     * Ends all links at once, each with {@link LinkListener#onLost}, and frees everything. The caller is the polling
     * thread, and nobody polls afterwards.
     */
    void close();
}
