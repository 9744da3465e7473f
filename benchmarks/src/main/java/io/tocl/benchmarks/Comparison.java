package io.tocl.benchmarks;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.tocl.cli.bench.Result;
import io.tocl.cli.bench.Results;
import io.tocl.cli.bench.Spread;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.text.Table;
import io.tocl.cli.text.Units;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the comparison prints. Its JSON form is a result file with the further key {@code rows}. */
record Comparison(@JsonUnwrapped Results results, List<RowResult> rows) {
    /** Where rows share a trial, the results hold the first row's figure. */
    static Comparison of(Map<String, String> settings, Pace pace, List<RowResult> rows) {
        Map<List<Object>, Result> distinct = new LinkedHashMap<>();
        rows.stream()
                .flatMap(row -> row.results().stream())
                .forEach(result -> distinct.putIfAbsent(result.key(), result));
        return new Comparison(Results.of(Map.of(), settings, pace, List.copyOf(distinct.values())), rows);
    }

    void print() {
        System.out.println(
                results.machine().describe() + "; rounds: " + results.pace().get("rounds") + "; ToCL's settings: "
                        + (results.settings().isEmpty() ? "default" : results.settings()));
        System.out.println();
        printFigures();
        System.out.println();
        printTargets();
        rows.stream()
                .flatMap(row -> row.entries().stream())
                .filter(entry -> entry.skipped() != null)
                .map(entry -> "skipped " + entry.label() + ": " + entry.skipped())
                .distinct()
                .forEach(System.out::println);
    }

    private void printFigures() {
        Table table =
                new Table(List.of("row", "network", "contender", "median", "spread", "tocl / this", "in each round"));
        for (RowResult row : rows) {
            for (RowResult.Measured entry : row.entries()) {
                Spread ratio = entry.ratio();
                table.add(List.of(
                        row.row(),
                        row.network(),
                        entry.label(),
                        entry.failure() != null
                                ? "failed"
                                : entry.skipped() != null
                                        ? "skipped"
                                        : Objects.requireNonNullElse(
                                                entry.outcome(), median(entry.value(), entry.unit())),
                        range(entry.value()),
                        median(ratio, "x"),
                        ratio == null
                                ? ""
                                : ratio.rounds().stream().map(Units::figure).collect(Collectors.joining(" "))));
            }
        }
        table.print();
    }

    void printTargets() {
        Table table = new Table(List.of("row", "network", "target", "reached", "spread", "verdict"));
        for (RowResult row : rows) {
            for (RowResult.Verdict target : row.targets()) {
                Spread reached = target.reached();
                table.add(List.of(
                        row.row(),
                        row.network(),
                        target.target(),
                        median(reached, target.unit()),
                        range(reached),
                        target.verdict()));
            }
        }
        table.print();
    }

    private static String median(@Nullable Spread spread, String unit) {
        return spread == null ? "" : Units.figure(spread.median()) + " " + unit;
    }

    private static String range(@Nullable Spread spread) {
        return spread == null ? "" : spread.range();
    }
}
