package io.tocl.cli.journal;

import io.tocl.cli.text.Output;
import io.tocl.cli.text.Table;
import io.tocl.durable.Journal;
import io.tocl.durable.StoredMessage;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Sums up what waits. It reads every record, and so also checks them. */
@Command(name = "backlog", description = "Counts the messages that wait, by sender and receiver.")
final class BacklogCommand implements Runnable {
    @Mixin
    Selection selection = new Selection();

    @Mixin
    Output output = new Output();

    record Line(String sender, String receiver, long messages, long bytes, String oldest) {}

    private record Pair(String sender, String receiver) {}

    @Override
    public void run() {
        Map<Pair, Line> lines = new LinkedHashMap<>();
        try (Journal journal = selection.open()) {
            for (StoredMessage next = selection.next(journal); next != null; next = selection.next(journal)) {
                Pair pair = new Pair(next.sender(), next.receiver());
                lines.put(pair, add(lines.get(pair), next));
            }
        }
        output.print(List.copyOf(lines.values()), () -> print(lines.values()));
    }

    private static Line add(@Nullable Line sum, StoredMessage message) {
        return sum == null
                ? new Line(
                        message.sender(),
                        message.receiver(),
                        1,
                        message.length(),
                        message.storedAt().toString())
                : new Line(sum.sender, sum.receiver, sum.messages + 1, sum.bytes + message.length(), sum.oldest);
    }

    private static void print(Collection<Line> lines) {
        if (lines.isEmpty()) {
            System.err.println("No message waits.");
            return;
        }
        Table table = new Table(List.of("sender", "receiver", "messages", "bytes", "oldest"));
        for (Line line : lines) {
            table.add(List.of(
                    line.sender, line.receiver, Long.toString(line.messages), Long.toString(line.bytes), line.oldest));
        }
        table.print();
    }
}
