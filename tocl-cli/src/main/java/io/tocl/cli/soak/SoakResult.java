package io.tocl.cli.soak;

import io.tocl.cli.soak.Ledger.Account;
import io.tocl.cli.text.Table;
import io.tocl.cli.text.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** What a soak found, and the rules by which it passes. */
record SoakResult(long seed, int kills, int pauses, int cuts, Messages messages, List<Sample> samples) {
    private static final long MIB = 1 << 20;

    /** Pools and compiled code grow to their working size, so each may rise by a quarter and this much. */
    private static final List<Measure> MEASURES = List.of(
            new Measure("heap", Holdings::heapBytes, 8 * MIB),
            new Measure("native memory", Holdings::nativeBytes, 32 * MIB),
            new Measure("shared memory", Holdings::sharedBytes, 32 * MIB),
            new Measure("descriptors", Holdings::descriptors, 4));

    private record Measure(String name, ToLongFunction<Holdings> value, long slack) {}

    /** What the survivor of a host held after a stage. */
    record Sample(String host, int stage, Holdings holdings) {}

    /**
     * Where the sent messages ended, and over which paths the checked ones came.
     *
     * @param abandoned in talks whose listener was killed
     * @param orphaned in talks whose talker was killed
     */
    record Messages(
            long sent,
            long answered,
            long abandoned,
            long orphaned,
            long missing,
            long withinProcess,
            long withinHost,
            long betweenHosts) {
        static Messages of(Map<Account, Long> totals, long orphaned, long missing) {
            ToLongFunction<Account> total = account -> totals.getOrDefault(account, 0L);
            return new Messages(
                    total.applyAsLong(Account.SENT),
                    total.applyAsLong(Account.ANSWERED),
                    total.applyAsLong(Account.ABANDONED),
                    orphaned,
                    missing,
                    total.applyAsLong(Account.CHECKED_FROM_PROCESS),
                    total.applyAsLong(Account.CHECKED_FROM_HOST),
                    total.applyAsLong(Account.CHECKED_FROM_AFAR));
        }
    }

    /** Returns why the soak has failed, if it has. The last stage is held against the highest of the first half. */
    List<String> faults() {
        List<String> faults = new ArrayList<>();
        if (messages.missing() != 0) {
            faults.add(messages.missing() + " messages are not accounted for");
        }
        for (List<Sample> series :
                samples.stream().collect(Collectors.groupingBy(Sample::host)).values()) {
            for (Measure measure : MEASURES) {
                long early = series.subList(0, series.size() / 2).stream()
                        .map(Sample::holdings)
                        .mapToLong(measure.value())
                        .max()
                        .orElseThrow();
                long last = measure.value().applyAsLong(series.getLast().holdings());
                if (last > early + early / 4 + measure.slack()) {
                    faults.add("on %s, %s grew from %d to %d"
                            .formatted(series.getLast().host(), measure.name(), early, last));
                }
            }
        }
        return faults;
    }

    void print() {
        System.out.printf("seed %d: %d kills, %d pauses, %d cuts%n", seed, kills, pauses, cuts);
        System.out.printf(
                "%d messages sent: %d answered, %d to and %d from a killed process, %d missing%n",
                messages.sent(), messages.answered(), messages.abandoned(), messages.orphaned(), messages.missing());
        System.out.printf(
                "checked: %d within a process, %d within a host, %d between hosts%n%n",
                messages.withinProcess(), messages.withinHost(), messages.betweenHosts());
        List<String> headings =
                new ArrayList<>(List.of("stage", "survivor", "heap MiB", "native MiB", "shared MiB", "descriptors"));
        Grounds.RAILS.forEach(rail -> headings.add(rail + " MiB"));
        Table table = new Table(headings);
        for (Sample sample : samples) {
            Holdings held = sample.holdings();
            List<String> row = new ArrayList<>(List.of(
                    Integer.toString(sample.stage()),
                    sample.host(),
                    mebibytes(held.heapBytes()),
                    mebibytes(held.nativeBytes()),
                    mebibytes(held.sharedBytes()),
                    Long.toString(held.descriptors())));
            held.railBytes().forEach(bytes -> row.add(mebibytes(bytes)));
            table.add(row);
        }
        table.print();
    }

    private static String mebibytes(long bytes) {
        return Units.figure((double) bytes / MIB);
    }
}
