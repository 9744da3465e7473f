package io.tocl.cli.pipe;

import io.tocl.Address;
import io.tocl.Envelope;
import io.tocl.Mailbox;
import io.tocl.Message;
import io.tocl.PeerLostException;
import io.tocl.Tocl;
import io.tocl.cli.process.Failure;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import me.tongfei.progressbar.ProgressBar;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Takes the data of the first sender, and ends. */
@Command(
        name = "recv",
        description = "Opens a named mailbox, and writes what one sender sends to a file or standard output.")
public final class RecvCommand implements Callable<Integer> {
    @Mixin
    PipeOptions options = new PipeOptions();

    @Option(names = "--force", description = "Replaces FILE if it exists.")
    boolean force;

    @Override
    public Integer call() throws InterruptedException {
        Path file = options.checkedFile();
        try (Sink sink = Sink.open(file, force);
                Tocl tocl = Tocl.join(options.cluster);
                Mailbox me = tocl.enroll(options.name)) {
            Address from = copy(me, sink);
            sink.commit();
            me.receive(from, options.tag).close();
        } catch (IOException e) {
            throw new Failure("cannot write " + (file == null ? "standard output" : file) + ": " + e.getMessage(), e);
        }
        return 0;
    }

    /** Writes all up to the end mark, which it leaves in the mailbox. Returns the sender. */
    private Address copy(Mailbox me, Sink sink) throws IOException, InterruptedException {
        Envelope next = me.probeAsync(Address.ANY, Mailbox.ANY_TAG).await();
        if (next.tag() != options.tag) {
            throw new Failure(
                    "the sender uses the tag " + next.tag() + ", not " + options.tag + "; give both the same --tag");
        }
        Address from = next.source();
        try (ProgressBar bar = options.bar(PipeOptions.UNKNOWN)) {
            for (; next.length() > 0; next = me.probeAsync(from, options.tag).await()) {
                try (Message message = me.receive(from, options.tag)) {
                    sink.write(message.segment());
                }
                bar.stepBy(next.length());
            }
            return from;
        } catch (PeerLostException e) {
            throw new Failure("the data is incomplete, because the sending " + e.getMessage(), e);
        }
    }
}
