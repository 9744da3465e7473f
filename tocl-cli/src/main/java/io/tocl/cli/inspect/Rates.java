package io.tocl.cli.inspect;

import io.tocl.cli.text.Table;
import io.tocl.cli.text.Units;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What has happened between two readings of a cluster. The components here are the keys of the JSON form. */
record Rates(List<OfProcess> processes, List<ToPeer> peers, List<OnRail> rails) {
    record OfProcess(
            String process,
            String label,
            long mailboxes,
            long queuedBytes,
            double repeatedBytesPerSecond,
            long railStalls,
            @Nullable String failure) {}

    record ToPeer(
            String process,
            String peer,
            String path,
            double messagesPerSecond,
            double bytesPerSecond,
            long waitingSends,
            long uncreditedBytes,
            long creditStalls,
            long fullStalls) {}

    record OnRail(
            String process,
            String rail,
            long connections,
            double sentBytesPerSecond,
            double receivedBytesPerSecond,
            long retransmissions) {}

    /** A process that was not read before has no rates yet. The peer {@code self} is left out. */
    static Rates between(List<Reading> earlier, List<Reading> later, String self) {
        Map<String, Reading> before = new HashMap<>();
        for (Reading reading : earlier) {
            if (reading.failure() == null) {
                before.put(reading.process().id(), reading);
            }
        }
        Rates rates = new Rates(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (Reading now : later) {
            rates.add(before.getOrDefault(now.process().id(), now), now, self);
        }
        return rates;
    }

    void print() {
        Map<String, String> labels = new HashMap<>();
        Table first = new Table(List.of("process", "mailboxes", "queued B", "repeated MB/s", "rail stalls", "trouble"));
        for (OfProcess row : processes) {
            labels.put(row.process, row.label);
            first.add(
                    row.failure == null
                            ? cells(
                                    row.label,
                                    row.mailboxes,
                                    row.queuedBytes,
                                    mega(row.repeatedBytesPerSecond),
                                    row.railStalls,
                                    "")
                            : cells(row.label, "", "", "", "", row.failure));
        }
        first.print();
        Table second = new Table(List.of(
                "from", "to", "path", "messages/s", "MB/s", "waiting", "uncredited B", "credit stalls", "full stalls"));
        for (ToPeer row : peers) {
            second.add(cells(
                    labels.getOrDefault(row.process, row.process),
                    labels.getOrDefault(row.peer, row.peer),
                    row.path,
                    Math.round(row.messagesPerSecond),
                    mega(row.bytesPerSecond),
                    row.waitingSends,
                    row.uncreditedBytes,
                    row.creditStalls,
                    row.fullStalls));
        }
        printBelow(second, peers);
        Table third = new Table(List.of("process", "rail", "connections", "out MB/s", "in MB/s", "retransmissions"));
        for (OnRail row : rails) {
            third.add(cells(
                    labels.getOrDefault(row.process, row.process),
                    row.rail,
                    row.connections,
                    mega(row.sentBytesPerSecond),
                    mega(row.receivedBytesPerSecond),
                    row.retransmissions));
        }
        printBelow(third, rails);
    }

    private void add(Reading then, Reading now, String self) {
        String id = now.process().id();
        processes.add(new OfProcess(
                id,
                now.process().label(),
                now.get("mailboxes.open"),
                now.get("mailboxes.queued.bytes"),
                rate(then, now, "rails.repeated.bytes") + rate(then, now, "rails.resent.bytes"),
                now.get("rails.stalls"),
                now.failure()));
        for (String peer : now.group("peer").keySet()) {
            String its = "peer." + peer + '.';
            if (!peer.equals(self)) {
                peers.add(new ToPeer(
                        id,
                        peer,
                        now.get(its + "shares.memory") == 1 ? "shm" : "rails",
                        rate(then, now, its + "sent.messages"),
                        rate(then, now, its + "sent.bytes"),
                        now.get(its + "waiting.sends"),
                        now.get(its + "uncredited.bytes"),
                        now.get(its + "credit.stalls"),
                        now.get(its + "full.stalls")));
            }
        }
        for (String rail : now.group("rail").keySet()) {
            String its = "rail." + rail + '.';
            rails.add(new OnRail(
                    id,
                    rail,
                    now.get(its + "paths"),
                    rate(then, now, its + "sent.bytes"),
                    rate(then, now, its + "received.bytes"),
                    now.get(its + "datagrams.retransmitted") + now.get(its + "aeron.retransmits")));
        }
    }

    private static double rate(Reading then, Reading now, String counter) {
        long grown = now.get(counter) - then.get(counter);
        return grown <= 0 ? 0 : grown * 1e9 / (now.atNs() - then.atNs());
    }

    private static void printBelow(Table table, List<?> rows) {
        if (!rows.isEmpty()) {
            System.out.println();
            table.print();
        }
    }

    private static String mega(double perSecond) {
        return Units.figure(Math.round(perSecond / 1e3) / 1e3);
    }

    private static List<String> cells(Object... values) {
        return List.of(values).stream().map(Object::toString).toList();
    }
}
