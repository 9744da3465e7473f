package io.tocl.cli.journal;

import picocli.CommandLine.Command;

/** TODO(durable). */
@Command(name = "journal", description = "TODO(durable)")
public final class JournalCommand {
    private JournalCommand() {}
}
