package io.tocl.cli.pipe;

import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.text.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What both ends take. */
final class PipeOptions {
    /** For a length that is not known. */
    static final long UNKNOWN = -1;

    private static final int BAR_COLUMNS = 79;
    private static final int BAR_INTERVAL_MS = 200;

    @Parameters(index = "0", paramLabel = "NAME", description = "The name of the receiving mailbox.")
    String name = "";

    @Parameters(index = "1", arity = "0..1", paramLabel = "FILE", description = "Default, or '-': the standard stream.")
    String file = "-";

    @Option(names = "--cluster", paramLabel = "NAME", description = "The cluster to join. Default: ${DEFAULT-VALUE}.")
    String cluster = "default";

    @Option(names = "--tag", paramLabel = "N", description = "The tag of the messages. Default: ${DEFAULT-VALUE}.")
    int tag;

    @Option(names = "--progress", description = "Shows a progress bar even if standard error is no terminal.")
    boolean progress;

    /** Returns null for the standard stream. */
    @Nullable
    Path checkedFile() {
        if (tag < 0) {
            throw new Misuse("--tag must be 0 or more, not " + tag);
        }
        if (file.equals("-")) {
            return null;
        }
        if (Files.isDirectory(Path.of(file))) {
            throw new Misuse("a folder, not a file: " + file);
        }
        return Path.of(file);
    }

    /** Starts a bar on standard error, which shows only where it is wanted. */
    ProgressBar bar(long bytes) {
        boolean shown = progress || isErrorOnTerminal();
        return new ProgressBarBuilder()
                .setTaskName(Table.printable(name))
                .setInitialMax(bytes)
                .setUnit(" MB", 1_000_000)
                .showSpeed()
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(BAR_INTERVAL_MS)
                .setConsumer(
                        new DelegatingProgressBarConsumer(
                                line -> System.err.print(shown ? '\r' + line : ""), BAR_COLUMNS) {
                            @Override
                            public void close() {
                                System.err.print(shown ? System.lineSeparator() : "");
                            }
                        })
                .build();
    }

    /** Java can ask that only of input and output together, and one of those is the data. */
    private static boolean isErrorOnTerminal() {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString().matches("/dev/(pts/|tty).*");
        } catch (IOException noProc) {
            return false;
        }
    }
}
