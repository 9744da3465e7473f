package io.tocl.cli.soak;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.process.Crew;
import io.tocl.cli.process.Failure;
import io.tocl.cli.text.Output;
import io.tocl.cli.text.Units;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code tocl soak}. */
@Command(
        name = "soak",
        description = "Checks every message of many threads while processes are killed and paused.",
        sortOptions = false)
public final class SoakCommand implements Callable<Integer> {
    private static final int MOST_PROCESSES = 32;
    private static final int MOST_THREADS = 100_000;

    @Option(names = "--time", converter = Units.Time.class, description = "How long, in place of 1min.")
    Duration time = Duration.ofMinutes(1);

    @Option(names = "--processes", paramLabel = "N", converter = Units.Count.class, description = "In place of 4.")
    int processes = 4;

    @Option(
            names = "--threads",
            paramLabel = "N",
            converter = Units.Count.class,
            description = "Sending threads in each process, in place of 500.")
    int threads = 500;

    @Option(names = "--cut", description = "Runs on two lab hosts, and also cuts their links. Needs root.")
    boolean cut;

    @Option(names = "--seed", paramLabel = "N", description = "Chooses the messages and the faults, in place of 1.")
    long seed = 1;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "A setting for every process.")
    Map<String, String> settings = new LinkedHashMap<>();

    @Mixin
    Output output = new Output();

    @Override
    public Integer call() throws InterruptedException {
        if (processes < 3 || processes > MOST_PROCESSES) {
            throw new Misuse("--processes must be from 3 to " + MOST_PROCESSES);
        }
        if (threads > MOST_THREADS) {
            throw new Misuse("--threads must be at most " + MOST_THREADS);
        }
        SoakResult result;
        try (Grounds grounds = new Grounds(cut);
                Crew crew = new Crew()) {
            result = new Soak(new Soak.Plan(time, processes, threads, seed, settings), grounds, crew).run();
        }
        output.print(result, result::print);
        List<String> faults = result.faults();
        if (!faults.isEmpty()) {
            throw new Failure(String.join("; ", faults));
        }
        return 0;
    }
}
