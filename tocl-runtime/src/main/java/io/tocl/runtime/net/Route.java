package io.tocl.runtime.net;

import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import org.jspecify.annotations.Nullable;

/** One pair of rails between two processes: its connection, and when to dial. Only the polling thread calls. */
final class Route {
    private static final long MIN_BACK_OFF_NS = 5_000_000;
    /** A connection that has lasted this long did not fail for the reason of the one before. */
    private static final long SETTLED_NS = 1_000_000_000;

    private static final long MIN_PATIENCE_NS = 1_000_000_000;
    private static final long MAX_PATIENCE_NS = 16_000_000_000L;

    final int rail;
    final int remoteRail;
    /** Null if the other side has called from a rail that the directory does not show. */
    final @Nullable Pairing pairing;

    @Nullable
    Connection connection;
    /** Whether the connection has been stalled so long that a new one may get through sooner than its own retries. */
    boolean stuck;

    boolean dialling;
    boolean hasWorked;
    boolean hasFailed;
    long dialNs;
    /** Why the last call failed, unless that was a timeout. */
    @Nullable
    String refusal;

    private long firstRefusalNs;
    private long lastRefusalNs;
    private long backOffNs;
    private long patienceNs = MIN_PATIENCE_NS;

    Route(int rail, int remoteRail, @Nullable Pairing pairing, long nowNs) {
        this.rail = rail;
        this.remoteRail = remoteRail;
        this.pairing = pairing;
        dialNs = nowNs;
    }

    /** Returns what to dial. A link-local address gets the scope of the rail that calls it. */
    static InetSocketAddress target(Pairing pairing) {
        InetSocketAddress remote = pairing.remote().address();
        if (remote.getAddress().isLinkLocalAddress()
                && pairing.local().address().getAddress() instanceof Inet6Address local) {
            try {
                byte[] bytes = remote.getAddress().getAddress();
                return new InetSocketAddress(
                        Inet6Address.getByAddress(null, bytes, local.getScopeId()), remote.getPort());
            } catch (UnknownHostException e) {
                throw new AssertionError("a pairing is of one family", e);
            }
        }
        return remote;
    }

    /** Looks at the connection. The caller holds the link's lock. */
    void check(long nowNs, long maxBackOffNs) {
        if (connection != null && connection.isClosed()) {
            if (nowNs - connection.sinceNs > SETTLED_NS) {
                backOffNs = 0;
            }
            connection = null;
            backOff(nowNs, maxBackOffNs);
        }
        if (connection != null) {
            connection.noteStall(nowNs);
        }
        stuck = connection != null && connection.lane.stalledForNs(nowNs) > patienceNs;
    }

    /** The caller holds the link's lock. */
    RailState state() {
        String remote =
                pairing == null ? "its rail " + remoteRail : pairing.remote().text();
        boolean connected = connection != null && !connection.isClosed();
        return new RailState(rail, remote, connected, connection != null && connection.isStalled(), refusal);
    }

    /** Tells whether it is planned, and its first call has not ended yet. */
    boolean isAwaited() {
        return pairing != null && pairing.planned() && !hasWorked && !hasFailed;
    }

    /** Notes why a call has failed, or with null that it has timed out. */
    void noteRefusal(@Nullable String why, long nowNs) {
        firstRefusalNs = refusal == null ? nowNs : firstRefusalNs;
        lastRefusalNs = nowNs;
        refusal = why;
    }

    /** Returns the time from the first to the last of the refusals in a row. One alone may be due to a pause. */
    long refusedForNs() {
        return refusal == null ? 0 : lastRefusalNs - firstRefusalNs;
    }

    void backOff(long nowNs, long maxNs) {
        backOffNs = Math.min(Math.max(MIN_BACK_OFF_NS, 2 * backOffNs), maxNs);
        dialNs = nowNs + backOffNs;
    }

    /** Takes a new connection in place of any old one. The caller holds the link's lock. */
    void take(Connection fresh) {
        if (connection != null) {
            // A rail that is merely very slow gets stuck again at once, and needs more time rather than new starts.
            boolean again = stuck && fresh.sinceNs - connection.sinceNs < 2 * patienceNs;
            patienceNs = again ? Math.min(2 * patienceNs, MAX_PATIENCE_NS) : MIN_PATIENCE_NS;
            connection.close();
        }
        connection = fresh;
        stuck = false;
        hasWorked = true;
        refusal = null;
    }

    /** Tells whether it has a connection so young that another one is the other side's call at the same time. */
    boolean isFresh(long nowNs) {
        return connection != null && !connection.isClosed() && nowNs - connection.sinceNs < SETTLED_NS;
    }
}
