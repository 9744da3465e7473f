package io.tocl.benchmarks;

import io.tocl.benchmarks.contender.Contender;
import io.tocl.benchmarks.contender.ToclContender;
import io.tocl.cli.Commands;
import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.bench.Machine;
import io.tocl.cli.bench.Options;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.text.Output;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command behind {@code benchmarks/compare}. */
@Command(
        name = "compare",
        description = "Measures ToCL beside its peers. Exits with 1 if a contender fails or a target is missed.",
        showDefaultValues = true,
        sortOptions = false)
public final class Compare implements Callable<Integer> {
    @Parameters(
            paramLabel = "FILTER",
            showDefaultValue = Visibility.NEVER,
            description = "Runs only the rows whose names contain one of these.")
    List<String> filters = new ArrayList<>();

    @Option(
            names = "--list",
            showDefaultValue = Visibility.NEVER,
            description = "Prints the rows and their targets, and measures nothing.")
    boolean list;

    @Option(
            names = "--only",
            split = ",",
            paramLabel = "CONTENDER",
            showDefaultValue = Visibility.NEVER,
            description = "Runs only these, as in tocl,open-mpi.")
    List<String> only = new ArrayList<>();

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            showDefaultValue = Visibility.NEVER,
            description = "A setting for ToCL, such as tocl.wait=block.")
    Map<String, String> settings = new LinkedHashMap<>();

    @Mixin
    Options.Timing timing = new Options.Timing();

    @Mixin
    Output output = new Output();

    private Compare() {}

    /** Runs the command and exits. */
    public static void main(String[] arguments) {
        System.exit(Commands.execute(new Compare(), arguments));
    }

    @Override
    public Integer call() throws InterruptedException {
        List<Row> rows = select(new Rows(new ToclContender(settings)).all());
        Pace pace = timing.pace();
        List<RowResult> results = new ArrayList<>();
        for (Row row : rows) {
            results.add(RowRun.measure(row, pace, contender -> !list && isChosen(contender)));
        }
        Comparison comparison = new Comparison(Machine.current(), pace.rounds(), settings, results);
        output.print(comparison, list ? comparison::printTargets : comparison::print);
        return results.stream().allMatch(RowResult::passed) ? 0 : 1;
    }

    private List<Row> select(List<Row> all) {
        for (String filter : filters) {
            if (all.stream().noneMatch(row -> matches(row, filter))) {
                throw new Misuse("no row's name contains '" + filter + "'; see 'compare --list'");
            }
        }
        List<Row> rows = all.stream()
                .filter(row -> filters.isEmpty() || filters.stream().anyMatch(filter -> matches(row, filter)))
                .toList();
        List<String> names = rows.stream()
                .flatMap(row -> row.entries().stream())
                .map(entry -> entry.contender().name())
                .distinct()
                .toList();
        for (String name : only) {
            if (!names.contains(name)) {
                throw new Misuse("'" + name + "' is no contender in these rows; they have " + String.join(", ", names));
            }
        }
        return rows.stream()
                .filter(row -> row.entries().stream().map(Entry::contender).anyMatch(this::isChosen))
                .toList();
    }

    private static boolean matches(Row row, String filter) {
        return row.name().toLowerCase(Locale.ROOT).contains(filter.toLowerCase(Locale.ROOT));
    }

    private boolean isChosen(Contender contender) {
        return only.isEmpty() || only.contains(contender.name());
    }
}
