package io.tocl.cli.inspect;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tocl.Tocl;
import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.text.Output;
import io.tocl.cli.text.Units;
import java.io.Console;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Asks every process for its counters, again and again. */
@Command(name = "top", description = "Shows the live traffic of a cluster, by peer and by rail.")
public final class TopCommand implements Callable<Integer> {
    private static final String CLEAR_SCREEN = "\033[H\033[2J";

    @Mixin
    Scope scope = new Scope();

    @Mixin
    Output output = new Output();

    @Option(names = "--once", description = "Prints one interval, and ends. So does --json.")
    boolean once;

    @Option(names = "--prometheus", description = "Prints all counters once, in Prometheus's text format.")
    boolean prometheus;

    @Option(
            names = "--interval",
            paramLabel = "TIME",
            converter = Units.Time.class,
            description = "The time between two readings. Default: 1s.")
    Duration interval = Duration.ofSeconds(1);

    @Option(
            names = "--wait",
            paramLabel = "TIME",
            converter = Units.Time.class,
            description = "How long a process may take to answer. Default: 3s.")
    Duration timeout = Duration.ofSeconds(3);

    @Override
    public Integer call() throws InterruptedException {
        if (prometheus && output.isJson()) {
            throw new Misuse("give --json or --prometheus, not both");
        }
        if (interval.isZero()) {
            throw new Misuse("--interval must be 1ms or more");
        }
        try (Tocl tocl = Tocl.join(scope.cluster)) {
            String self = Long.toHexString(tocl.address().process());
            List<Reading> earlier = Reading.take(tocl, scope.others(tocl), timeout);
            if (earlier.isEmpty()) {
                scope.sayEmpty();
            }
            if (prometheus) {
                System.out.writeBytes(
                        Prometheus.text(scope.cluster, earlier, self).getBytes(UTF_8));
                System.out.flush();
                return 0;
            }
            boolean live = !once && !output.isJson();
            do {
                Thread.sleep(interval);
                List<Reading> later = Reading.take(tocl, scope.others(tocl), timeout);
                show(Rates.between(earlier, later, self), live);
                earlier = later;
            } while (live && !System.out.checkError());
        }
        return 0;
    }

    @SuppressWarnings("SystemConsoleNull") // since JDK 25 it is null again where there is no terminal
    private void show(Rates rates, boolean live) {
        Console console = System.console();
        if (live) {
            System.out.print(console != null && console.isTerminal() ? CLEAR_SCREEN : System.lineSeparator());
        }
        output.print(rates, rates::print);
    }
}
