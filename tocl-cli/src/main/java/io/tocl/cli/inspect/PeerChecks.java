package io.tocl.cli.inspect;

import io.tocl.Address;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.runtime.Inspector;
import io.tocl.runtime.net.RailState;
import io.tocl.runtime.settings.RailSetting;
import io.tocl.runtime.steward.Reports;
import io.tocl.runtime.waiting.Deadline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Tries the way to each other process. */
final class PeerChecks {
    private static final Duration PAUSE = Duration.ofMillis(20);

    /** How long a datagram rail gets to find its path's MTU. */
    private static final long MTU_SEARCH_NS = 3_000_000_000L;

    private final Tocl tocl;
    private final Inspector inspector;
    private final Duration timeout;
    private final List<Finding> findings = new ArrayList<>();

    /** A process that each rail reaches. */
    private final Map<Integer, Address> reached = new HashMap<>();

    private PeerChecks(Tocl tocl, Duration timeout) {
        this.tocl = tocl;
        this.timeout = timeout;
        inspector = new Inspector(tocl);
    }

    static List<Finding> run(Tocl tocl, List<Scope.Other> processes, Duration timeout) throws InterruptedException {
        PeerChecks checks = new PeerChecks(tocl, timeout);
        List<Reading> readings = Reading.take(tocl, processes, timeout);
        Deadline connected = Deadline.in(timeout.toNanos());
        for (Reading reading : readings) {
            checks.check(reading, connected);
        }
        for (Map.Entry<Integer, Address> rail : checks.reached.entrySet()) {
            checks.checkMtu(rail.getKey(), rail.getValue());
        }
        return checks.findings;
    }

    private void check(Reading reading, Deadline connected) throws InterruptedException {
        Address process = reading.process().entry().address();
        String label = reading.process().label();
        if (reading.failure() != null) {
            findings.add(Finding.broken(
                    label,
                    reading.failure(),
                    "see that it is not stopped, and that both sides have the same secret and fitting tocl.rails"));
            for (RailState rail : inspector.railsTo(process)) {
                if (!rail.connected()) {
                    findings.add(unconnected(rail, label));
                }
            }
            return;
        }
        if (reading.get(Reports.NATIVE_ACCESS) == 0) {
            findings.add(Finding.slow("flags of " + label, "native access is off", HostChecks.NATIVE_ACCESS_FIX));
        }
        if (inspector.sharesMemoryWith(process)) {
            findings.add(Finding.ok(label, "answers through shared memory"));
            if (inspector.settings().nativeCalls()) {
                long pid = Long.parseLong(reading.process().entry().name());
                findings.add(HostChecks.ofCrossSpace(
                        "cross-space copy from " + label, pid, reading.get(Reports.ID_ADDRESS), process.process()));
            }
            return;
        }
        if (process.host() == tocl.address().host()) {
            findings.add(Finding.slow(
                    label, "is on this host, but shares no memory", "give both the same user and tocl.shm.dir"));
        }
        checkRails(process, label, connected);
    }

    private void checkRails(Address process, String label, Deadline connected) throws InterruptedException {
        while (connected.leftNs() > 0 && !inspector.railsTo(process).stream().allMatch(RailState::connected)) {
            Thread.sleep(PAUSE);
        }
        List<RailState> states = inspector.railsTo(process);
        List<RailSetting> own = inspector.settings().rails();
        for (int rail = 0; rail < own.size(); rail++) {
            List<RailState> its = onRail(states, rail);
            if (its.isEmpty()) {
                findings.add(Finding.slow(
                        name(rail, label),
                        "it has no " + own.get(rail).kind() + " rail that fits",
                        "give it one in its tocl.rails"));
            }
            for (RailState state : its) {
                findings.add(state.connected() ? tryRail(process, state, label) : unconnected(state, label));
            }
        }
    }

    private Finding tryRail(Address process, RailState state, String label) throws InterruptedException {
        int rail = state.rail();
        boolean arrived = sendOn(rail, process);
        // A message leaves a rail that has stalled, so its arrival alone proves nothing.
        if (!arrived
                || onRail(inspector.railsTo(process), rail).stream()
                        .allMatch(now -> now.stalled() || !now.connected())) {
            return Finding.broken(
                    name(rail, label),
                    "connects to " + state.remote() + ", but a large message does not pass",
                    "the path's MTU may be below the interface's: lower that, or sysctl net.ipv4.tcp_mtu_probing=1");
        }
        reached.putIfAbsent(rail, process);
        return Finding.ok(name(rail, label), "carries a large message to " + state.remote());
    }

    private void checkMtu(int rail, Address process) throws InterruptedException {
        String prefix = "rail." + rail + ".datagram.";
        Long most = tocl.counters().get(prefix + "max.bytes");
        if (most == null) {
            return;
        }
        Deadline search = Deadline.in(MTU_SEARCH_NS);
        long used = tocl.counters().getOrDefault(prefix + "bytes", most);
        while (used < most && search.leftNs() > 0 && sendOn(rail, process)) {
            Thread.sleep(PAUSE);
            used = tocl.counters().getOrDefault(prefix + "bytes", most);
        }
        String check = "MTU, rail " + rail;
        findings.add(
                used < most
                        ? Finding.slow(
                                check,
                                "a path's MTU limits datagrams to " + used + " of " + most + " bytes",
                                "raise the MTU of the routes, tunnels and switches on the way")
                        : Finding.ok(check, "datagrams of " + used + " bytes pass"));
    }

    private boolean sendOn(int rail, Address process) throws InterruptedException {
        try {
            inspector.reports().tryRail(process, rail, timeout);
            return true;
        } catch (ToclException e) {
            return false;
        }
    }

    private static Finding unconnected(RailState rail, String label) {
        return Finding.broken(
                name(rail.rail(), label),
                "cannot connect to " + rail.remote() + ": " + Objects.requireNonNullElse(rail.refusal(), "no answer"),
                "check the link, the route and the firewall to that port");
    }

    private static List<RailState> onRail(List<RailState> states, int rail) {
        return states.stream().filter(state -> state.rail() == rail).toList();
    }

    private static String name(int rail, String label) {
        return "rail " + rail + " to " + label;
    }
}
