package io.tocl.conformance;

import static io.tocl.testing.Payloads.payload;
import static io.tocl.testing.Waits.PATIENCE;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.testing.Cluster;
import io.tocl.testing.Route;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Gives each test a sender in one process and a receiver at the far end of a route. They have not yet talked. */
abstract class TwoEnds {
    @RegisterExtension
    final Cluster cluster = new Cluster();

    Tocl here;
    Tocl there;
    Mailbox sender;
    Mailbox receiver;
    Address from;
    Address to;

    abstract Route route();

    /** Returns the settings that both ends need. */
    Map<String, String> settings() {
        return Map.of();
    }

    @BeforeEach
    final void joinBothEnds() {
        settings().forEach(cluster::set);
        here = cluster.join(route());
        there = cluster.join(route());
        sender = here.enroll();
        receiver = there.enroll();
        from = sender.address();
        to = receiver.address();
    }

    /** Sends a seeded payload, and waits until it is in the receiver's mailbox. */
    final void deliver(int tag, long seed, int size) throws InterruptedException {
        sender.send(to, tag, payload(seed, size));
        sender.flush(PATIENCE);
    }
}
