package io.tocl.rail;

import java.net.InetSocketAddress;
import java.util.Map;

/**
 * One address at which this process calls and answers others. It is made from a {@link RailContext}, has no thread, and
 * does its work in the context's poller. It answers each caller with a handshake from {@link RailContext#answer}.
 */
public interface Rail {
    /** The most callers that may be in their handshake at once. One more pushes out the oldest. */
    int MAX_CALLERS = 512;

    /** Returns where it answers. Any thread may call. */
    InetSocketAddress address();

    /**
     * Calls a rail of the same kind, without waiting. Within {@link Handshake#TIMEOUT_NS} and the time for any TLS, and
     * perhaps during this call, the handshake is told to connect or to fail. Only the polling thread calls.
     */
    void dial(InetSocketAddress remote, Handshake handshake);

    /** Tells whether it honours {@link RailContext#loss}. For other kinds, loss is emulated by the time that it costs. */
    default boolean losesDatagrams() {
        return false;
    }

    /** Adds the counters that only this kind has, each with {@code prefix} before its name. Any thread may call. */
    default void count(String prefix, Map<String, Long> counters) {}

    /** Drops open handshakes silently and frees everything. The polling thread calls, after it has closed all paths. */
    void close();
}
