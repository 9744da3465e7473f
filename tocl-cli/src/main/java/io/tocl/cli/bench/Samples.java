package io.tocl.cli.bench;

import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.bench.work.RailCounters;
import io.tocl.cli.lab.Link;
import io.tocl.cli.process.Child;
import io.tocl.cli.process.Failure;
import io.tocl.cli.process.Report;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** What a run measured: for each figure, one value a round. */
public final class Samples {
    private final Map<Figure, List<Double>> values = new EnumMap<>(Figure.class);
    private final Map<Integer, List<Double>> sentMegabytes = new TreeMap<>();
    private final Map<Point, List<Double>> points = new LinkedHashMap<>();
    private boolean emulated;

    /** A figure at one step of a run. */
    private record Point(Figure figure, Map<String, Object> parameters) {}

    /** Adds one round's value. */
    public void add(Figure figure, double value) {
        values.computeIfAbsent(figure, _ -> new ArrayList<>()).add(value);
    }

    private void add(Report report) {
        Figure figure = Figure.valueOf(report.text(0));
        Map<String, Object> point = new LinkedHashMap<>();
        for (int field = 2; field < report.fields().size(); field += 2) {
            point.put(report.text(field), Parameter.numberOrText(report.text(field + 1)));
        }
        if (point.isEmpty()) {
            add(figure, report.number(1));
        } else {
            points.computeIfAbsent(new Point(figure, point), _ -> new ArrayList<>())
                    .add(report.number(1));
        }
    }

    /** Adds the figures that a child reports, and waits for it to end. */
    public void collect(Child child, Duration patience) throws InterruptedException {
        collectRun(child, patience);
        child.finish(patience);
    }

    /** Adds the figures of a child's next run. */
    public void collectRun(Child child, Duration patience) throws InterruptedException {
        for (Report report = child.next(patience); !report.kind().equals(Figure.DONE); report = child.next(patience)) {
            switch (report.kind()) {
                case Figure.REPORT -> add(report);
                case Figure.ALIVE -> {}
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

    /** Returns every figure at every point, and then those of the whole run. */
    public List<Result> results(String label, Trial trial) {
        return results(label, trial, caveat(trial));
    }

    /** Like the other, where the caller knows better what the network was. */
    public List<Result> results(String label, Trial trial, String network) {
        String method = trial.method().toString();
        Map<Point, List<Double>> all = new LinkedHashMap<>(points);
        values.forEach((figure, rounds) -> all.put(new Point(figure, Map.of()), rounds));
        List<Result> results = new ArrayList<>();
        all.forEach((point, rounds) -> results.add(new Result(
                label,
                method,
                trial.at(point.parameters),
                point.figure.label(),
                point.figure.unit(),
                Spread.of(rounds),
                network)));
        List<Spread> rails = trial.isBetweenHosts() ? sentByRail() : List.of();
        for (int rail = 0; rail < rails.size(); rail++) {
            String figure = "sent on rail " + rail;
            results.add(new Result(label, method, trial.at(Map.of()), figure, "MB", rails.get(rail), network));
        }
        return results;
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
