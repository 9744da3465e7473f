package io.tocl.failures;

import static io.tocl.testing.Checks.assertEmpty;
import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Payloads.KIB;
import static io.tocl.testing.Payloads.LARGE;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.tocl.Envelope;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.Transfer;
import io.tocl.testing.Cluster;
import io.tocl.testing.Program;
import io.tocl.testing.Route;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A mapped file that somebody cuts short: touching what is gone raises a signal in the process. */
class TruncatedFileTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    /** Sends such files in each way and size, to a mailbox of its own process or of a second one. */
    public static final class Sender implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws Exception {
            Tocl there = Route.valueOf(arguments.getFirst()) == Route.SAME_PROCESS ? tocl : Tocl.join(Cluster.NAME);
            Mailbox sender = tocl.enroll();
            Mailbox receiver = there.enroll();
            assertEmpty(sender, receiver);
            for (int size : List.of(SMALL, 12 * KIB, 100 * KIB, LARGE)) {
                MemorySegment data = truncated(size);
                Transfer<Envelope> receive = receiver.receiveIntoAsync(sender.address(), TAG + 1, buffer(size));
                assertRefused(() -> sender.send(receiver.address(), TAG + 1, data), "mapped file");
                assertRefused(
                        () -> sender.sendAsync(receiver.address(), TAG + 1, data)
                                .await(PATIENCE),
                        "mapped file");
                assertEmpty(sender, receiver);
                receive.cancel();
                assertRefused(() -> receive.await(PATIENCE), "cancel");
            }
        }

        private static MemorySegment truncated(int size) throws IOException {
            try (FileChannel file = FileChannel.open(Path.of("data" + size), CREATE, READ, WRITE)) {
                MemorySegment data = file.map(FileChannel.MapMode.READ_WRITE, 0, size, Arena.ofAuto());
                file.truncate(0);
                return data;
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"SAME_PROCESS", "SAME_HOST", "SAME_HOST_PORTABLE", "OTHER_HOST"})
    void onlyItsSendFails(Route route) throws Exception {
        cluster.child(route, Sender.class).start(route).awaitSuccess();
    }
}
