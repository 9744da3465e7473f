package io.tocl.zookeeper;

import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.Address;
import io.tocl.Mailbox;
import io.tocl.Query;
import io.tocl.Tocl;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.ThrowingConsumer;
import org.junit.jupiter.api.io.TempDir;

/** The servers count requests, and find the load that docs/zookeeper.md states. */
class LoadTest {
    private static final int NAMES = 200;
    /** Pings, and what an earlier step left to do in the background. */
    private static final int STRAY = 30;

    @AutoClose
    private static Ensemble ensemble;

    @TempDir
    Path folder;

    @BeforeAll
    static void startServers() throws Exception {
        ensemble = new Ensemble();
    }

    @Test
    void sendsAndCachedLookupsAskNothing() throws Throwable {
        try (Tocl here = join("here");
                Tocl there = join("there")) {
            Mailbox sender = here.enroll();
            Mailbox receiver = there.enroll("receiver");
            assertRequests(3 + 2 * 3, i -> {
                sender.send(here.lookup("receiver", Duration.ZERO), i, new byte[1]);
                receiver.receive(Address.ANY, i).close();
                here.enroll().close();
            });
        }
    }

    @Test
    void namesCostWhatIsStated() throws Throwable {
        try (Tocl owner = join("here");
                Tocl asker = join("there")) {
            Mailbox[] mailboxes = new Mailbox[NAMES];
            for (int i = 0; i < NAMES; i++) {
                owner.enroll("name-" + i).close(); // makes the buckets
            }
            assertRequests(NAMES, i -> mailboxes[i] = owner.enroll("name-" + i));
            assertRequests(NAMES, i -> mailboxes[i].setAttributes(Map.of("k", "v")));
            assertRequests(3 * NAMES, i -> asker.lookup("name-" + i, Duration.ZERO));

            long before = ensemble.requests();
            assertThat(asker.query(Query.mailboxes())).hasSize(NAMES);
            assertThat(ensemble.requests() - before).isBetween(NAMES / 17L, 260L + NAMES / 17);

            assertRequests(NAMES, i -> mailboxes[i].close());
        }
    }

    private static void assertRequests(long expected, ThrowingConsumer<Integer> step) throws Throwable {
        long before = ensemble.requests();
        for (int i = 0; i < NAMES; i++) {
            step.accept(i);
        }
        assertThat(ensemble.requests() - before).isBetween(expected, expected + STRAY);
    }

    private Tocl join(String host) throws IOException {
        return Tocl.join("test", ensemble.settings(folder, "the secret of these tests", host));
    }
}
