package io.tocl.durable;

import static io.tocl.testing.Payloads.KIB;
import static io.tocl.testing.Payloads.MIB;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Tocl;
import io.tocl.testing.Cluster;
import io.tocl.testing.Program;
import io.tocl.testing.Route;
import java.lang.foreign.Arena;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The largest message that is promised, in a process whose heap is a small part of it. */
class GibibyteTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    /** Sends a marked gibibyte to itself, and checks it. */
    public static final class Both implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws Exception {
            Path folder = Path.of(arguments.getFirst());
            MemorySegment data = Arena.global().allocate(1L << 30);
            for (long at = 0; at < data.byteSize(); at += 4 * KIB) {
                data.set(JAVA_LONG_UNALIGNED, at, ~at);
            }
            try (DurableSender out = DurableSender.open(tocl, "crawler", folder.resolve("out"));
                    DurableMailbox in = DurableMailbox.open(tocl, "indexer", folder.resolve("in"))) {
                out.send("indexer", 0, data);
                data.fill((byte) 1);
                Delivery delivery = in.take();
                assertThat(delivery.length()).isEqualTo(data.byteSize());
                delivery.copyTo(data);
                delivery.acknowledge();
            }
            for (long at = 0; at < data.byteSize(); at += 4 * KIB) {
                data.set(JAVA_LONG_UNALIGNED, at, data.get(JAVA_LONG_UNALIGNED, at) ^ ~at);
            }
            MemorySegment zeros = Arena.global().allocate(MIB);
            assertThat(data.elements(MemoryLayout.sequenceLayout(MIB, JAVA_BYTE)))
                    .allMatch(part -> part.mismatch(zeros) < 0);
        }
    }

    @Test
    void arrivesIntact(@TempDir Path folder) throws Exception {
        cluster.child(Route.SAME_HOST, Both.class)
                .withFlags(Mail.FLAGS)
                .withFlags("-Xmx64m", "-XX:MaxDirectMemorySize=2g", "-XX:TieredStopAtLevel=4")
                .start(folder)
                .awaitSuccess();
        assertThat(Mail.files(folder, ".large")).isEmpty();
    }
}
