package io.tocl.cli.pipe;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.cli.Commands.Misuse;
import io.tocl.cli.process.Failure;
import io.tocl.cli.text.Units;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import me.tongfei.progressbar.ProgressBar;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Sends what it reads as soon as it has read it, and succeeds only once the receiver has taken all. */
@Command(name = "send", description = "Sends a file or standard input to a named mailbox.")
public final class SendCommand implements Callable<Integer> {
    private static final int MAX_MESSAGE_BYTES = 1 << 20;

    @Mixin
    PipeOptions options = new PipeOptions();

    @Option(
            names = "--wait",
            paramLabel = "TIME",
            converter = Units.Time.class,
            defaultValue = "30s",
            description = "How long to wait for the name to appear. Default: ${DEFAULT-VALUE}.")
    Duration patience = Duration.ZERO;

    @Override
    public Integer call() throws InterruptedException {
        Path file = options.checkedFile();
        try (InputStream in = open(file);
                Tocl tocl = Tocl.join(options.cluster);
                Mailbox me = tocl.enroll()) {
            Address to = tocl.lookup(options.name, patience);
            long length = file != null && Files.isRegularFile(file) ? Files.size(file) : PipeOptions.UNKNOWN;
            try (ProgressBar bar = options.bar(length)) {
                byte[] buffer = new byte[MAX_MESSAGE_BYTES];
                for (int bytes = in.read(buffer); bytes > 0; bytes = in.read(buffer)) {
                    me.send(to, options.tag, MemorySegment.ofArray(buffer).asSlice(0, bytes));
                    bar.stepBy(bytes);
                }
                me.sendConfirmed(to, options.tag, MemorySegment.ofArray(new byte[0]));
            } catch (ToclException e) {
                throw new Failure("the receiver has not taken all the data: " + e.getMessage(), e);
            }
        } catch (IOException e) {
            throw new Failure("cannot read " + (file == null ? "standard input" : file) + ": " + e.getMessage(), e);
        }
        return 0;
    }

    private static InputStream open(@Nullable Path file) {
        try {
            return file == null ? new FileInputStream(FileDescriptor.in) : new FileInputStream(file.toFile());
        } catch (FileNotFoundException e) {
            throw new Misuse("cannot open " + e.getMessage());
        }
    }
}
