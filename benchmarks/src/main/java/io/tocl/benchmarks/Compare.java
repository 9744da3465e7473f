package io.tocl.benchmarks;

import io.tocl.benchmarks.contender.Contender;
import io.tocl.benchmarks.contender.ToclContender;
import io.tocl.cli.Commands;
import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.bench.Options;
import io.tocl.cli.bench.ResultFiles;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.text.Output;
import io.tocl.cli.text.Units;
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
        description =
                "Measures ToCL beside its peers. Skips a peer that is not installed. Exits with 1 if one fails or a target is missed.",
        showDefaultValues = true,
        sortOptions = false)
public final class Compare implements Callable<Integer> {
    private static final long MOST_SWEPT_BYTES = 16 << 20;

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
            names = "--sweep",
            split = ",",
            paramLabel = "SIZE",
            converter = Units.Size.class,
            showDefaultValue = Visibility.NEVER,
            description = "In place of the usual rows, ping-pong at these sizes beside the peers, for a chart.")
    List<Long> sweep = new ArrayList<>();

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            showDefaultValue = Visibility.NEVER,
            description = "A setting for ToCL, such as tocl.wait=block.")
    Map<String, String> settings = new LinkedHashMap<>();

    @Mixin
    Options.Timing timing = new Options.Timing();

    @Mixin
    ResultFiles files = new ResultFiles();

    @Mixin
    Output output = new Output();

    private Compare() {}

    /** Runs the command and exits. */
    public static void main(String[] arguments) {
        System.exit(Commands.execute(new Compare(), arguments));
    }

    @Override
    public Integer call() throws InterruptedException {
        if (sweep.stream().anyMatch(size -> size < Long.BYTES || size > MOST_SWEPT_BYTES)) {
            throw new Misuse("--sweep takes sizes from 8 to 16MiB");
        }
        Rows known = new Rows(new ToclContender(settings));
        List<Row> rows = select(sweep.isEmpty() ? known.all() : known.sweep(sweep));
        files.check(rows.stream().map(row -> row.subject().trial()).toList());
        Pace pace = timing.pace();
        List<RowResult> results = new ArrayList<>();
        for (Row row : rows) {
            results.add(RowRun.measure(row, pace, contender -> !list && isChosen(contender)));
            if (!list) {
                // After each row, so that a run that is stopped keeps what it has.
                Comparison sofar = Comparison.of(settings, pace, results);
                files.save(sofar.results(), sofar);
            }
        }
        Comparison comparison = Comparison.of(settings, pace, results);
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
