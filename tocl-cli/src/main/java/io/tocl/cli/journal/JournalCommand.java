package io.tocl.cli.journal;

import picocli.CommandLine.Command;

/** The commands on folders of durable mail. None changes a folder. */
@Command(
        name = "journal",
        description = "Shows or replays a recording, an inbox or an outbox, also while it is in use.",
        subcommands = {BacklogCommand.class, ListCommand.class, ReplayCommand.class})
public final class JournalCommand {
    JournalCommand() {}
}
