package io.tocl.cli.journal;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.cli.text.Table;
import io.tocl.cli.text.Units;
import io.tocl.durable.Journal;
import io.tocl.durable.StoredMessage;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Sends the messages again from one new mailbox, which keeps their order, and succeeds once all have arrived. */
@Command(name = "replay", description = "Sends the messages to a named mailbox, with their tags and in their order.")
final class ReplayCommand implements Callable<Integer> {
    private static final int MOST_HEAP_BYTES = 1 << 20;

    @Mixin
    Selection selection = new Selection();

    @Parameters(index = "1", paramLabel = "NAME", description = "The name of the receiving mailbox.")
    String name = "";

    @Option(names = "--cluster", paramLabel = "NAME", description = "The cluster to join. Default: ${DEFAULT-VALUE}.")
    String cluster = "default";

    @Option(
            names = "--wait",
            paramLabel = "TIME",
            converter = Units.Time.class,
            defaultValue = "30s",
            description =
                    "How long to wait for the name, and for the last message to arrive. Default: ${DEFAULT-VALUE}.")
    Duration patience = Duration.ZERO;

    @Override
    public Integer call() throws InterruptedException {
        long count = 0;
        try (Journal journal = selection.open();
                Tocl tocl = Tocl.join(cluster);
                Mailbox me = tocl.enroll()) {
            Address to = tocl.lookup(name, patience);
            for (StoredMessage next = selection.next(journal); next != null; next = selection.next(journal)) {
                send(me, to, next);
                count++;
            }
            me.flush(patience);
        }
        System.out.println("Replayed " + count + " messages to " + Table.printable(name) + ".");
        return 0;
    }

    private static void send(Mailbox me, Address to, StoredMessage message) throws InterruptedException {
        if (message.length() <= MOST_HEAP_BYTES) {
            me.send(to, message.tag(), message.toByteArray());
            return;
        }
        try (Arena arena = Arena.ofShared()) {
            MemorySegment payload = arena.allocate(message.length());
            message.copyTo(payload);
            me.send(to, message.tag(), payload);
        }
    }
}
