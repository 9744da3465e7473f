package io.tocl.cli.inspect;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import io.tocl.Address;
import io.tocl.Entry;
import io.tocl.Query;
import io.tocl.Tocl;
import io.tocl.cli.text.Output;
import io.tocl.cli.text.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Prints the directory as a tree. It asks no process, so a frozen one is listed like any other. */
@Command(name = "ps", description = "Lists the hosts, processes and named mailboxes of a cluster.")
public final class PsCommand implements Callable<Integer> {
    @Mixin
    Scope scope = new Scope();

    @Mixin
    Output output = new Output();

    /** Its components are the keys of the JSON form. */
    record Line(
            String kind,
            String name,
            String address,
            @Nullable String parent,
            Map<String, String> attributes) {}

    @Override
    public Integer call() throws InterruptedException {
        List<Entry> entries;
        try (Tocl tocl = Tocl.join(scope.cluster)) {
            entries = tree(tocl);
        }
        if (entries.isEmpty()) {
            scope.sayEmpty();
        }
        output.print(entries.stream().map(PsCommand::line).toList(), () -> print(entries));
        return 0;
    }

    /** Returns what is chosen, with all that is under it, and with the host and the process above it. */
    private List<Entry> tree(Tocl tocl) throws InterruptedException {
        Map<Long, List<Entry>> processes = tocl.query(Query.processes()).stream()
                .filter(process -> !process.address().equals(tocl.address()))
                .collect(groupingBy(process -> process.address().host()));
        Map<Long, List<Entry>> mailboxes = tocl.query(Query.mailboxes()).stream()
                .collect(groupingBy(mailbox -> mailbox.address().process()));
        List<Entry> tree = new ArrayList<>();
        for (Entry host : tocl.query(Query.hosts())) {
            List<Entry> under = new ArrayList<>();
            for (Entry process : processes.getOrDefault(host.address().host(), List.of())) {
                boolean whole = isChosen(host) || isChosen(process);
                List<Entry> named = mailboxes.getOrDefault(process.address().process(), List.of()).stream()
                        .filter(mailbox -> whole || isChosen(mailbox))
                        .toList();
                if (whole || !named.isEmpty()) {
                    under.add(process);
                    under.addAll(named);
                }
            }
            if (!under.isEmpty()) {
                tree.add(host);
                tree.addAll(under);
            }
        }
        return tree;
    }

    private boolean isChosen(Entry entry) {
        return entry.attributes().entrySet().containsAll(scope.where.entrySet());
    }

    private static Line line(Entry entry) {
        Address parent = entry.parent();
        return new Line(
                entry.kind().name().toLowerCase(Locale.ROOT),
                entry.name(),
                entry.address().toString(),
                parent == null ? null : parent.toString(),
                entry.attributes());
    }

    private static void print(List<Entry> entries) {
        Table table = new Table(List.of("name", "address", "spawned by", "attributes"));
        for (Entry entry : entries) {
            String name = switch (entry.kind()) {
                case HOST -> "host " + Scope.shortName(entry.name());
                case PROCESS -> "  pid " + entry.name();
                case MAILBOX -> "    " + entry.name();
            };
            Address parent = entry.parent();
            String attributes = entry.attributes().entrySet().stream()
                    .map(pair -> pair.getKey() + '=' + pair.getValue())
                    .collect(joining(", "));
            String spawner = parent == null || parent.thread() == 0 ? "" : parent.toString();
            table.add(List.of(name, entry.address().toString(), spawner, attributes));
        }
        table.print();
    }
}
