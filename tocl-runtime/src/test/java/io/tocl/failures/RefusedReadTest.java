package io.tocl.failures;

import static io.tocl.testing.Checks.counter;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Payloads.assertPayload;
import static io.tocl.testing.Payloads.buffer;
import static io.tocl.testing.Payloads.nativePayload;
import static io.tocl.testing.Traffic.TAG;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.testing.Child;
import io.tocl.testing.Cluster;
import io.tocl.testing.Needs;
import io.tocl.testing.Program;
import io.tocl.testing.Route;
import io.tocl.testing.Traffic;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The system refuses {@code process_vm_readv} to one process. */
class RefusedReadTest {
    private static final int SIZE = 16 * MIB;
    private static final int COUNT = 3;
    private static final List<String> REFUSING = List.of(
            "strace",
            "-f",
            "--seccomp-bpf",
            "-o",
            "/dev/null",
            "-e",
            "trace=process_vm_readv",
            "-e",
            "inject=process_vm_readv:error=EPERM");

    @RegisterExtension
    final Cluster cluster = new Cluster();

    /** Receives large messages into native memory, and checks that all were copied. */
    public static final class Receiver implements Program {
        @Override
        public void run(Tocl tocl, List<String> arguments) throws InterruptedException {
            Mailbox me = tocl.enroll("refused");
            MemorySegment into = buffer(SIZE);
            for (int i = 0; i < COUNT; i++) {
                me.receiveInto(Address.ANY, TAG, into);
                assertPayload(into, i, SIZE);
            }
            assertThat(counter(tocl, "shm.direct.bytes")).isZero();
            assertThat(counter(tocl, "shm.copied.bytes")).isGreaterThan((COUNT - 1L) * SIZE);
            tocl.close();
        }
    }

    @Test
    void thatPeerCopiesAndSaysSoOnce() throws Exception {
        Needs.command(
                "strace, and the right to trace",
                Stream.concat(REFUSING.stream(), Stream.of("true")).toList());
        Child child =
                cluster.child(Route.SAME_HOST, Receiver.class).under(REFUSING).start();
        Tocl tocl = cluster.join(Route.SAME_HOST);
        Mailbox sender = tocl.enroll();
        Address refused = tocl.lookup("refused", PATIENCE);
        for (int i = 0; i < COUNT; i++) {
            sender.sendAsync(refused, TAG, nativePayload(i, SIZE));
        }
        child.awaitSuccess();
        assertThat(child.errors())
                .filteredOn(line -> line.contains("process_vm_readv"))
                .hasSize(1);

        Tocl healthy = cluster.join(Route.SAME_HOST);
        Traffic.passUnattended(sender, healthy.enroll(), SIZE);
        assertThat(counter(healthy, "shm.direct.bytes")).isPositive();
    }
}
