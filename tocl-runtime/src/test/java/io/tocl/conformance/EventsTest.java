package io.tocl.conformance;

import static io.tocl.testing.Payloads.KIB;
import static io.tocl.testing.Payloads.MIB;
import static io.tocl.testing.Waits.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.testing.Cluster;
import io.tocl.testing.Program;
import io.tocl.testing.Recorder;
import io.tocl.testing.Route;
import io.tocl.testing.Traffic;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What the flight recorder is told. It runs in a child, since it stays on in a JVM once it has been used. */
class EventsTest {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    /** Connects, fills a mailbox, and sees the peer leave. */
    public static final class Recorded implements Program {
        @Override
        public void run(Tocl here, List<String> arguments) throws Exception {
            try (Recorder recorder = new Recorder()) {
                Tocl there = Tocl.join(Cluster.NAME, Map.of("tocl.host", "other", "tocl.mailbox.size", "64KiB"));
                Mailbox sender = here.enroll();
                Mailbox receiver = there.enroll();
                Address to = receiver.address();
                int sent = Traffic.flood(sender, to, KIB, 16L * MIB);
                Traffic.receiveAll(receiver, sender.address(), KIB, sent);
                sender.close();
                there.close();
                here.whenGone(there.address()).await(PATIENCE);

                List<String> events = recorder.eventsAbout(to);
                assertThat(events)
                        .contains("Connection -1 rails", "Connection 0 dialled", "Stall -1 a mailbox is full")
                        .anyMatch(event -> event.startsWith("Connection -1 has left"));
                // A busy machine can stall a rail, and that is a failover. The peer's leaving is none.
                assertThat(events)
                        .filteredOn(event -> event.startsWith("Failover"))
                        .allSatisfy(event -> {
                            assertThat(event).endsWith("nothing is acknowledged");
                            assertThat(events).contains(event.replace("Failover", "Stall"));
                        });
            }
        }
    }

    @Test
    void connectionsAndStallsAreRecorded() throws Exception {
        cluster.child(Route.OTHER_HOST, Recorded.class).start().awaitSuccess();
    }
}
