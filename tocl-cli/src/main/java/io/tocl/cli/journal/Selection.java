package io.tocl.cli.journal;

import io.tocl.cli.Commands.Misuse;
import io.tocl.durable.DurableOptions;
import io.tocl.durable.Journal;
import io.tocl.durable.StoredMessage;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Which messages of which folder a command works on. */
final class Selection {
    @Parameters(index = "0", paramLabel = "FOLDER", description = "A recording, an inbox or an outbox.")
    Path folder = Path.of("");

    @Option(names = "--tag", paramLabel = "N", description = "Takes only messages with this tag.")
    @Nullable
    Integer tag;

    @Option(names = "--sender", paramLabel = "NAME", description = "Takes only messages from this name or address.")
    @Nullable
    String sender;

    @Option(names = "--skip-damage", description = "Reports damage and goes on, in place of stopping.")
    boolean skipDamage;

    Journal open() {
        if (tag != null && tag < 0) {
            throw new Misuse("--tag must be 0 or more, not " + tag);
        }
        if (!Files.isDirectory(folder)) {
            throw new Misuse("no such folder: " + folder);
        }
        return Journal.read(folder, DurableOptions.defaults().withSkipDamage(skipDamage));
    }

    /** Returns the next that is chosen, or null after the last. */
    @Nullable
    StoredMessage next(Journal journal) {
        StoredMessage next = journal.next();
        while (next != null && !isChosen(next)) {
            next = journal.next();
        }
        return next;
    }

    private boolean isChosen(StoredMessage message) {
        return (tag == null || tag == message.tag()) && (sender == null || sender.equals(message.sender()));
    }
}
