package io.tocl.zookeeper;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.registry.ZooKeeperPlace;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.KeeperException.Code;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What becomes of work that nobody waits for, such as the restoring of a process's names. */
class SessionTest {
    private static Ensemble ensemble;
    private static Session session;

    @BeforeAll
    static void connect() throws Exception {
        ensemble = new Ensemble();
        session = new Session(
                ZooKeeperPlace.parse(ensemble.place("tocl")), "secret".getBytes(US_ASCII), Duration.ofMinutes(1));
        session.start(() -> {});
    }

    @AfterAll
    static void close() throws Exception {
        session.close(Session.PATIENCE_NS);
        ensemble.close();
    }

    @ParameterizedTest
    @CsvSource({
        "CONNECTIONLOSS, done at start 3",
        "SESSIONEXPIRED, done at start 3",
        "SESSIONMOVED, done at start 3",
        "OPERATIONTIMEOUT, done at start 3",
        "REQUESTTIMEOUT, done at start 3",
        "THROTTLEDOP, done at start 3",
        "NOAUTH, failed at start 1"
    })
    void itStartsAgainUnlessTheServersRefuseIt(Code failure, String expected) throws Exception {
        AtomicInteger starts = new AtomicInteger();
        CompletableFuture<String> outcome = new CompletableFuture<>();

        session.post(
                "restore",
                _ -> {
                    if (starts.incrementAndGet() < 3) {
                        throw KeeperException.create(failure);
                    }
                    outcome.complete("done at start " + starts);
                },
                _ -> outcome.complete("failed at start " + starts));

        assertThat(outcome.get(60, SECONDS)).isEqualTo(expected);
    }
}
