package io.tocl.runtime.net;

import io.tocl.os.Log;
import io.tocl.pushpull.Endpoint;
import io.tocl.rail.Path;
import io.tocl.rail.PathListener;
import io.tocl.rail.Peer;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one connection to a peer on each pair of rails that works, and ends the link when the peer is gone or cannot be
 * reached. Only the polling thread calls.
 */
final class Dialer implements Peer {
    /** A process that was called leaves the other rails to the caller for this long. */
    private static final long CALLER_FIRST_NS = 250_000_000;

    /** When no planned pair of rails has worked for this long, all others are tried. */
    private static final long TRY_ALL_AFTER_NS = 1_000_000_000;

    /** Long enough for a process that is leaving to have left the directory too. */
    private static final long UNREACHABLE_AFTER_NS = 2_000_000_000L;

    /** For a pair of rails that has never worked while another does. */
    private static final long IDLE_BACK_OFF_NS = 8_000_000_000L;

    private static final long MIN_ASK_NS = 5_000_000;
    private static final long MAX_ASK_NS = 250_000_000;

    private final NetTransport transport;
    private final NetLink link;
    private final long process;
    private final List<Contact> contacts;
    private final List<Route> routes = new ArrayList<>();
    private final long openedNs;
    private boolean hasWorked;
    private boolean started;
    private long askNs;
    private long askPauseNs;
    private boolean closed;
    /** Why TLS has failed with a process that it had worked with. */
    private @Nullable String distrust;

    Dialer(NetTransport transport, NetLink link, long process, List<Contact> contacts, long nowNs) {
        this.transport = transport;
        this.link = link;
        this.process = process;
        this.contacts = contacts;
        openedNs = nowNs;
        askNs = nowNs + MIN_ASK_NS;
        List<Contact> own = new ArrayList<>();
        for (OpenRail rail : transport.rails) {
            own.add(rail.contact);
        }
        for (Pairing pairing : Pairing.plan(own, contacts, transport.process < process)) {
            routes.add(new Route(pairing.local().index(), pairing.remote().index(), pairing, nowNs));
        }
    }

    @Override
    public @Nullable PathListener onConnected(Path path, int rail, int remoteRail, boolean dialled) {
        Route route = route(rail, remoteRail);
        route.dialling &= !dialled;
        link.enter();
        try {
            // Of two calls that cross, both sides keep the one from the lower process id.
            Connection rival = route.isFresh(System.nanoTime()) ? route.connection : null;
            if (closed || (rival != null && rival.dialled != dialled && dialled != transport.process < process)) {
                return null;
            }
            hasWorked = true;
            OpenRail own = transport.rails.get(rail);
            return own.emulator.connect(path, taken -> {
                Connection connection = new Connection(transport, link, own, taken, dialled);
                route.take(connection);
                checkRoutes(connection.sinceNs);
                return connection;
            });
        } finally {
            link.exit(true);
        }
    }

    @Override
    public void onDialFailed(int rail, int remoteRail, String why, boolean timedOut) {
        Route route = route(rail, remoteRail);
        route.dialling = false;
        route.hasFailed = true;
        route.noteRefusal(timedOut ? null : why, System.nanoTime());
        route.backOff(System.nanoTime(), timedOut && route.hasWorked ? 0 : maxBackOffNs(route));
        if (!closed) {
            link.review();
        }
    }

    @Override
    public void onDistrust(int rail, int remoteRail, String why) {
        if (hasWorked) {
            // A certificate has run out. The connections that stand go on.
            if (distrust == null) {
                Log.warn("ToCL cannot connect to process " + Long.toHexString(process) + " again: " + why);
            }
            distrust = why;
            onDialFailed(rail, remoteRail, why, false);
        } else {
            link.end("cannot be talked to: " + why);
        }
    }

    @Override
    public void onUnwelcome() {
        link.end("has left, or has given this process up as lost");
    }

    /** Returns its pairs of rails, for a look at their state. */
    List<Route> routes() {
        return routes;
    }

    /** Finds the connections that have closed, are stuck or are yet to come. The caller holds the link's lock. */
    void checkRoutes(long nowNs) {
        int awaitedRails = 0;
        for (int i = 0; i < routes.size(); i++) {
            Route route = routes.get(i);
            route.check(nowNs, maxBackOffNs(route));
            awaitedRails |= route.isAwaited() ? 1 << route.rail : 0;
        }
        link.endpoint.awaitRails(awaitedRails);
    }

    /** Dials and asks the directory as far as is due, and returns when to come back. The caller holds no lock. */
    long review(long nowNs, long silentNs) {
        long nextNs = nowNs + transport.terms.heartbeatNs();
        for (int i = 0; i < routes.size() && !closed; i++) {
            Route route = routes.get(i);
            if (!started && hasWorked) {
                route.dialNs = nowNs + CALLER_FIRST_NS;
            }
            Pairing pairing = route.pairing;
            if (pairing == null || route.dialling || (route.connection != null && !route.stuck)) {
                continue;
            }
            if (!pairing.planned() && !route.hasWorked && (hasWorked || nowNs - openedNs < TRY_ALL_AFTER_NS)) {
                continue;
            }
            if (nowNs - route.dialNs < 0) {
                nextNs = sooner(nextNs, route.dialNs);
                continue;
            }
            route.dialling = true;
            transport
                    .rails
                    .get(route.rail)
                    .rail
                    .dial(Route.target(pairing), transport.gate.call(route.rail, process, route.remoteRail, this));
        }
        started = true;
        if (closed || (isConnected() && silentNs < 2 * transport.terms.heartbeatNs())) {
            askPauseNs = 0;
            askNs = nowNs;
            return nextNs;
        }
        if (nowNs - askNs >= 0) {
            ask(nowNs);
        }
        return sooner(nextNs, askNs);
    }

    /** Returns how the link ends when the timeout has passed. */
    String describeSilence() {
        String timeout = "tocl.peer.timeout ("
                + BigDecimal.valueOf(transport.terms.peerTimeoutNs(), 9)
                        .stripTrailingZeros()
                        .toPlainString() + "s)";
        return hasWorked
                ? "has been silent for longer than " + timeout + (distrust == null ? "" : ", and " + distrust)
                : "could not be reached within " + timeout + announced()
                        + "; check tocl.rails on both sides, and that both have the same secret";
    }

    /** Closes all connections. The caller holds the link's lock. */
    void close() {
        closed = true;
        for (Route route : routes) {
            if (route.connection != null) {
                route.connection.close();
            }
        }
    }

    /** Asks only once every connection has been read to its end or is silent, so all that the peer sent is reported. */
    private void ask(long nowNs) {
        askPauseNs = Math.clamp(2 * askPauseNs, MIN_ASK_NS, MAX_ASK_NS);
        askNs = nowNs + askPauseNs;
        if (transport.members.isGone(process)) {
            link.end(Endpoint.LEFT + " or died");
        } else if (!hasWorked && nowNs - openedNs > UNREACHABLE_AFTER_NS && isHopeless()) {
            link.end(
                    "cannot be reached" + announced() + "; set tocl.rails on both sides to rails of one kind on a"
                            + " network that they share, since loopback reaches no other machine, and give both the same secret");
        }
    }

    /** Tells whether waiting cannot help: no rails fit, or they lead back to this machine and nobody is there. */
    private boolean isHopeless() {
        for (Route route : routes) {
            if (route.refusedForNs() < UNREACHABLE_AFTER_NS
                    || route.pairing == null
                    || !route.pairing.needsLoopback()) {
                return false;
            }
        }
        return true;
    }

    private String announced() {
        List<String> texts = new ArrayList<>();
        for (Contact contact : contacts) {
            texts.add(contact.text());
        }
        String where = texts.isEmpty() ? "" : " at " + String.join(", ", texts);
        for (Route route : routes) {
            if (route.refusal != null) {
                return where + " (" + route.refusal + ")";
            }
        }
        return where;
    }

    private boolean isConnected() {
        for (int i = 0; i < routes.size(); i++) {
            if (routes.get(i).connection != null) {
                return true;
            }
        }
        return false;
    }

    private long maxBackOffNs(Route route) {
        return route.hasWorked || !isConnected() ? transport.terms.heartbeatNs() / 2 : IDLE_BACK_OFF_NS;
    }

    private Route route(int rail, int remoteRail) {
        for (Route route : routes) {
            if (route.rail == rail && route.remoteRail == remoteRail) {
                return route;
            }
        }
        Route unplanned = new Route(rail, remoteRail, null, System.nanoTime());
        routes.add(unplanned);
        return unplanned;
    }

    private static long sooner(long aNs, long bNs) {
        return aNs - bNs < 0 ? aNs : bNs;
    }
}
