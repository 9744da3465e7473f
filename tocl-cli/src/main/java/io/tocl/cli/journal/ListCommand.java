package io.tocl.cli.journal;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.text.Output;
import io.tocl.cli.text.Table;
import io.tocl.cli.text.Units;
import io.tocl.durable.Journal;
import io.tocl.durable.StoredMessage;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Prints a page of messages. At damage, it prints those before it and then fails. */
@Command(name = "list", description = "Lists messages, the oldest first.")
final class ListCommand implements Runnable {
    private static final int SHOWN_BYTES = 32;

    /** A longer payload lies in a file of its own, and is not read just to show its start. */
    private static final int MOST_READ_BYTES = 1 << 20;

    @Mixin
    Selection selection = new Selection();

    @Mixin
    Output output = new Output();

    @Option(names = "--skip", paramLabel = "N", description = "Leaves out the first N.")
    long skip;

    @Option(
            names = "--limit",
            paramLabel = "N",
            converter = Units.Count.class,
            description = "The most to list. Default: ${DEFAULT-VALUE}.")
    int limit = 1000;

    record Line(String id, String stored, String sender, String receiver, int tag, long bytes, String start) {}

    @Override
    public void run() {
        if (skip < 0) {
            throw new Misuse("--skip must be 0 or more, not " + skip);
        }
        try (Journal journal = selection.open()) {
            List<Line> lines = new ArrayList<>();
            try {
                read(journal, lines);
            } finally {
                output.print(lines, () -> print(lines));
            }
        }
    }

    private void read(Journal journal, List<Line> lines) {
        long seen = 0;
        for (StoredMessage next = selection.next(journal); next != null; next = selection.next(journal)) {
            if (lines.size() == limit) {
                System.err.println("More follow; see them with --skip " + seen + ".");
                return;
            }
            if (++seen > skip) {
                String stored = next.storedAt().toString();
                lines.add(new Line(
                        next.id(), stored, next.sender(), next.receiver(), next.tag(), next.length(), start(next)));
            }
        }
        if (lines.isEmpty()) {
            System.err.println("No message to list.");
        }
    }

    /** Returns the first bytes, with a dot for each that is not printable ASCII. */
    private static String start(StoredMessage message) {
        byte[] payload = message.length() > MOST_READ_BYTES ? new byte[0] : message.toByteArray();
        StringBuilder shown = new StringBuilder();
        for (int i = 0; i < Math.min(payload.length, SHOWN_BYTES); i++) {
            shown.append(payload[i] >= ' ' && payload[i] <= '~' ? (char) payload[i] : '.');
        }
        return shown.toString();
    }

    private static void print(List<Line> lines) {
        if (lines.isEmpty()) {
            return;
        }
        Table table = new Table(List.of("id", "stored", "sender", "receiver", "tag", "bytes", "start"));
        for (Line line : lines) {
            String tag = Integer.toString(line.tag);
            table.add(List.of(
                    line.id, line.stored, line.sender, line.receiver, tag, Long.toString(line.bytes), line.start));
        }
        table.print();
    }
}
