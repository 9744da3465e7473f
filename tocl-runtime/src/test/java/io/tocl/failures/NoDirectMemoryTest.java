package io.tocl.failures;

import static io.tocl.testing.Checks.assertRefused;
import static io.tocl.testing.Payloads.KIB;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.SMALL;
import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.testing.Cluster;
import io.tocl.testing.Echo;
import io.tocl.testing.Program;
import io.tocl.testing.Route;
import io.tocl.testing.Traffic;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The JVM's direct memory runs out just when a link needs a buffer for a fragment. */
class NoDirectMemoryTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    /** Uses direct memory up, and then sends a file, whose push needs a buffer. */
    public static final class Sender implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws Exception {
            Mailbox sender = tocl.enroll();
            Address echo = tocl.lookup("echo", PATIENCE);
            Traffic.ping(sender, echo, SMALL, 1);
            MemorySegment data;
            try (FileChannel file = FileChannel.open(Files.write(Path.of("data"), payload(1, MIB)))) {
                data = file.map(FileChannel.MapMode.READ_ONLY, 0, MIB, Arena.ofAuto());
            }
            List<ByteBuffer> hoard = new ArrayList<>();
            assertThatThrownBy(() -> {
                        while (hoard.size() < KIB) {
                            hoard.add(ByteBuffer.allocateDirect(256 * KIB));
                        }
                    })
                    .isInstanceOf(OutOfMemoryError.class);

            assertRefused(() -> sender.send(echo, TAG, data), "internal error", "memory");

            assertThat(hoard).isNotEmpty();
        }
    }

    @Test
    void theSendFailsWithItsLinkAndLeavesNothingOpen() throws Exception {
        cluster.set("tocl.rails", "tcp:127.0.0.1");
        cluster.set("tocl.push", "all");
        cluster.child(Route.OTHER_HOST, Echo.class).start("echo");
        cluster.child(Route.OTHER_HOST, Sender.class)
                .withFlags("-XX:MaxDirectMemorySize=32m")
                .start()
                .awaitSuccess();
    }
}
