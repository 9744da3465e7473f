package io.tocl.benchmarks;

import io.tocl.benchmarks.contender.Contender;
import io.tocl.benchmarks.contender.NoFigure;
import io.tocl.cli.bench.Samples;
import io.tocl.cli.bench.Trial;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.process.Failure;
import io.tocl.cli.process.Missing;
import io.tocl.cli.text.Table;
import io.tocl.cli.text.Units;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Measures a row. In each round every contender runs once, and each round starts with the next one. */
final class RowRun {
    private final Pace oneRound;
    private final Map<Run, List<Entry>> runs = new LinkedHashMap<>();
    private final Map<Entry, List<Double>> values = new HashMap<>();
    private final Map<Entry, Failure> failures = new HashMap<>();
    private final Map<Run, Contender.Rounds> begun = new HashMap<>();
    private final Entry subject;
    private String network;

    private record Run(Contender contender, Trial trial) {}

    private RowRun(Row row, Pace pace) {
        Duration round = Collections.max(List.of(pace.round(), row.leastRound()));
        oneRound = new Pace(pace.warmup(), round, 1);
        subject = row.subject();
        network = new Samples().caveat(subject.trial());
    }

    /** Measures the chosen contenders. One that fails or gives no figure drops out, and the others go on. */
    static RowResult measure(Row row, Pace pace, Predicate<Contender> chosen) throws InterruptedException {
        RowRun rowRun = new RowRun(row, pace);
        for (Entry entry : row.entries()) {
            if (chosen.test(entry.contender())) {
                rowRun.runs
                        .computeIfAbsent(new Run(entry.contender(), entry.trial()), _ -> new ArrayList<>())
                        .add(entry);
            }
        }
        try {
            for (int round = 0; round < pace.rounds() && !rowRun.runs.isEmpty(); round++) {
                String figures = rowRun.playRound(round);
                String caveat = rowRun.network.isEmpty() ? "" : " (" + rowRun.network + ")";
                System.err.println(row.name() + caveat + " " + (round + 1) + "/" + pace.rounds() + ": " + figures);
            }
        } finally {
            rowRun.begun.values().forEach(Contender.Rounds::end);
        }
        return RowResult.of(row, rowRun.network, rowRun.values, rowRun.failures);
    }

    /** Returns what came of it, in words. */
    private String playRound(int round) throws InterruptedException {
        List<Run> order = new ArrayList<>(runs.keySet());
        Collections.rotate(order, -round);
        List<String> progress = new ArrayList<>();
        for (Run run : order) {
            perform(run, progress);
        }
        return String.join("; ", progress);
    }

    private void perform(Run run, List<String> progress) throws InterruptedException {
        List<Entry> entries = runs.getOrDefault(run, List.of());
        try {
            Contender.Rounds rounds = begun.get(run);
            if (rounds == null) {
                rounds = run.contender().rounds(run.trial(), oneRound);
                begun.put(run, rounds);
            }
            Samples samples = rounds.next();
            if (entries.contains(subject)) {
                network = samples.caveat(run.trial());
            }
            for (Entry entry : entries) {
                double value = samples.spread(entry.figure()).median();
                values.computeIfAbsent(entry, _ -> new ArrayList<>()).add(value);
                progress.add(entry.label() + " " + Units.figure(value) + " "
                        + entry.figure().unit());
            }
        } catch (Failure failure) {
            runs.remove(run);
            Optional.ofNullable(begun.remove(run)).ifPresent(Contender.Rounds::end);
            for (Entry entry : entries) {
                values.remove(entry);
                failures.put(entry, failure);
            }
            progress.add(entries.getFirst().label()
                    + (failure instanceof NoFigure ? ": " : failure instanceof Missing ? " skipped: " : " failed: ")
                    + Table.printable(Failure.describe(failure)));
        }
    }
}
