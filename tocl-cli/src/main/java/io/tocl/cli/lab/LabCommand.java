package io.tocl.cli.lab;

import io.tocl.cli.Commands;
import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.process.Failure;
import io.tocl.cli.process.Programs;
import io.tocl.cli.text.Units;
import java.io.File;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code tocl lab}: runs a command on every host, and follows a schedule of faults until all have ended. */
@Command(
        name = "lab",
        description = "Runs a command on test hosts that are joined by shaped links. Needs root.",
        sortOptions = false,
        showEndOfOptionsDelimiterInUsageHelp = true,
        modelTransformer = Commands.OptionsComeFirst.class)
public final class LabCommand implements Callable<Integer> {
    private static final int MOST_HOSTS = 32;

    /** How long the other hosts may go on after a failure, so that they can tell their side of it. */
    private static final Duration AFTER_FAILURE = Duration.ofSeconds(1);

    @Option(names = "--hosts", paramLabel = "N", converter = Units.Count.class, description = "In place of two hosts.")
    int hosts = 2;

    @Mixin
    LinkOptions links = new LinkOptions();

    @Option(
            names = "--at",
            split = ",",
            paramLabel = "EVENT",
            converter = Event.Reader.class,
            description = "TIME:ACTION:LINK[:HOST], as in 2s:cut:1. The actions are cut, mute, down and restore.")
    List<Event> events = new ArrayList<>();

    @Option(
            names = "--every",
            paramLabel = "TIME",
            converter = Units.Time.class,
            description = "Repeats the events with this period.")
    @Nullable
    Duration period;

    @Parameters(
            paramLabel = "COMMAND",
            arity = "1..*",
            description = "A program and its arguments. No shell reads them.")
    List<String> command = new ArrayList<>();

    private final BlockingQueue<Exit> exits = new ArrayBlockingQueue<>(MOST_HOSTS);
    private final List<Thread> relays = new ArrayList<>();

    private record Exit(int host, int status) {}

    @Override
    public Integer call() throws InterruptedException {
        Network network = new Network(hosts, links.links());
        check(network);
        try (Lab lab = Lab.open(network)) {
            for (int host = 1; host <= hosts; host++) {
                start(lab, host);
            }
            return supervise(lab);
        } finally {
            for (Thread relay : relays) {
                relay.join();
            }
        }
    }

    private void check(Network network) {
        if (hosts < 2 || hosts > MOST_HOSTS) {
            throw new Misuse("--hosts must be from 2 to " + MOST_HOSTS);
        }
        String program = command.getFirst();
        if (!Programs.exists(program) && !Programs.isIn(Lab.javaTools(), program)) {
            throw new Misuse("no such program: '" + program + "'; for a line of shell, use sh -c 'LINE'");
        }
        if (period != null && events.isEmpty()) {
            throw new Misuse("--every needs events to repeat; give them with --at");
        }
        for (Event event : events) {
            if (event.link() > network.links().size() || event.host() > hosts) {
                throw new Misuse("cannot " + event + ": the last link is "
                        + network.links().size() + " and the last host is " + hosts);
            }
            if (period != null && period.compareTo(event.time()) <= 0) {
                throw new Misuse("--every must be longer than the time of each event");
            }
        }
    }

    private void start(Lab lab, int host) throws InterruptedException {
        String name = Network.hostName(host);
        try {
            Process process = lab.place(host, new ProcessBuilder(command))
                    .redirectInput(new File("/dev/null"))
                    .start();
            relays.add(Relay.start(name, process.getInputStream(), System.out));
            relays.add(Relay.start(name, process.getErrorStream(), System.err));
            var _ = process.onExit().thenRun(() -> exits.add(new Exit(host, process.exitValue())));
        } catch (IOException e) {
            throw new Failure("cannot start the command on " + name + ": " + e.getMessage(), e);
        }
    }

    /** Returns 1 as soon as a command fails, or 0 once all have ended. */
    private int supervise(Lab lab) throws InterruptedException {
        List<Event> schedule =
                events.stream().sorted(Comparator.comparing(Event::time)).toList();
        long startNs = System.nanoTime();
        int next = 0;
        for (int running = hosts; running > 0; ) {
            long dueNs = next < schedule.size() ? schedule.get(next).time().toNanos() : Long.MAX_VALUE / 2;
            Exit exit = exits.poll(dueNs - (System.nanoTime() - startNs), TimeUnit.NANOSECONDS);
            if (exit == null) {
                Event event = schedule.get(next++);
                lab.apply(event.action(), event.link(), event.host());
                System.err.println("lab| " + event);
                if (next == schedule.size() && period != null) {
                    next = 0;
                    startNs += period.toNanos();
                }
            } else if (exit.status() == 0) {
                running--;
            } else {
                awaitOthers(running - 1);
                Commands.complain("tocl", Network.hostName(exit.host()) + " ended with status " + exit.status());
                return 1;
            }
        }
        return 0;
    }

    private void awaitOthers(int running) throws InterruptedException {
        long endNs = System.nanoTime() + AFTER_FAILURE.toNanos();
        int left = running;
        while (left > 0 && exits.poll(endNs - System.nanoTime(), TimeUnit.NANOSECONDS) != null) {
            left--;
        }
    }
}
