package io.tocl.benchmarks;

import io.tocl.cli.bench.Machine;
import io.tocl.cli.bench.Spread;
import io.tocl.cli.text.Table;
import io.tocl.cli.text.Units;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the comparison prints. Its components are the keys of the JSON form. */
record Comparison(Machine machine, int rounds, Map<String, String> settings, List<RowResult> rows) {
    void print() {
        System.out.println(machine.system() + " on " + machine.processors() + " x " + machine.architecture() + ", "
                + machine.jdk() + "; rounds: " + rounds + "; ToCL's settings: "
                + (settings.isEmpty() ? "default" : settings));
        System.out.println();
        printFigures();
        System.out.println();
        printTargets();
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
                                : Objects.requireNonNullElse(entry.outcome(), median(entry.value(), entry.unit())),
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
