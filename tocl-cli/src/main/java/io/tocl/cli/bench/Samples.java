package io.tocl.cli.bench;

import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.RailCounters;
import io.tocl.cli.lab.Link;
import io.tocl.cli.process.Child;
import io.tocl.cli.process.Failure;
import io.tocl.cli.process.Report;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** What a run measured: for each figure, one value a round. */
public final class Samples {
    private final Map<Figure, List<Double>> values = new EnumMap<>(Figure.class);
    private final Map<Integer, List<Double>> sentMegabytes = new TreeMap<>();
    private boolean emulated;

    /** Adds one round's value. */
    public void add(Figure figure, double value) {
        values.computeIfAbsent(figure, _ -> new ArrayList<>()).add(value);
    }

    /** Adds the figures that a child reports, and waits for it to end. */
    public void collect(Child child, Duration patience) throws InterruptedException {
        collectRun(child, patience);
        child.finish(patience);
    }

    /** Adds the figures of a child's next run. */
    void collectRun(Child child, Duration patience) throws InterruptedException {
        for (Report report = child.next(patience); !report.kind().equals(Figure.DONE); report = child.next(patience)) {
            switch (report.kind()) {
                case Figure.REPORT -> add(Figure.valueOf(report.text(0)), report.number(1));
                case RailCounters.SENT ->
                    sentMegabytes
                            .computeIfAbsent((int) report.whole(0), _ -> new ArrayList<>())
                            .add(report.number(1));
                case RailCounters.EMULATED -> emulated = true;
                default -> System.err.println(String.join(" ", report.fields()));
            }
        }
    }

    /** Returns, for each rail in its order, the megabytes that it sent for a message. Few methods report that. */
    public List<Spread> sentByRail() {
        return sentMegabytes.values().stream().map(Spread::of).toList();
    }

    /** Returns what a reader must know of the network that these were taken on: shaped, emulated, both or nothing. */
    public String caveat(Trial trial) {
        List<String> words = new ArrayList<>();
        if (trial.network().stream()
                .flatMap(network -> network.links().stream())
                .anyMatch(Link::isShaped)) {
            words.add("shaped");
        }
        if (emulated && trial.isBetweenHosts()) {
            words.add("emulated");
        }
        return String.join(", ", words);
    }

    /** Returns the figures that have values. */
    public Set<Figure> figures() {
        return values.keySet();
    }

    /** Returns the values of one figure. */
    public Spread spread(Figure figure) {
        List<Double> rounds = values.get(figure);
        if (rounds == null) {
            throw new Failure("the run gave no figure for '" + figure.label() + "'");
        }
        return Spread.of(rounds);
    }
}
