package io.tocl.rail.aeron;

import static io.tocl.rail.aeron.EmbeddedDriverTest.counters;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.aeron.driver.Configuration;
import io.aeron.driver.MediaDriver;
import io.aeron.driver.ThreadingMode;
import io.aeron.driver.status.SystemCounterDescriptor;
import io.tocl.ToclException;
import io.tocl.rail.Rail;
import io.tocl.rail.RailConformance;
import io.tocl.rail.RailContext;
import io.tocl.rail.Station;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The driver has its own thread and sockets, and the rails know it only by its folder. */
class ExternalDriverTest extends RailConformance {
    @TempDir
    Path folder;

    private MediaDriver driver;
    private long clientTimeoutNs = Configuration.CLIENT_LIVENESS_TIMEOUT_DEFAULT_NS;
    private boolean embedding;

    @Override
    protected Rail open(RailContext context) throws IOException {
        return AeronRails.open(context, folder, embedding ? null : folder.resolve("driver"));
    }

    @BeforeEach
    void startDriver() {
        driver = MediaDriver.launch(new MediaDriver.Context()
                .aeronDirectoryName(folder.resolve("driver").toString())
                .dirDeleteOnShutdown(true)
                .counterValuesBufferLength(Configuration.COUNTERS_VALUES_BUFFER_LENGTH_MIN)
                .clientLivenessTimeoutNs(clientTimeoutNs)
                .timerIntervalNs(TimeUnit.MILLISECONDS.toNanos(100))
                .threadingMode(ThreadingMode.SHARED)
                .sharedIdleStrategy(new BackoffIdleStrategy()));
    }

    @AfterEach
    void stopDriver() {
        Thread.interrupted();
        driver.close();
    }

    @Test
    void itTalksToAnEmbeddedDriver() throws IOException {
        Station external = station();
        embedding = true;
        Station embedded = station();
        for (boolean outward : new boolean[] {true, false}) {
            connect(outward ? external : embedded, outward ? embedded : external);
            sendAll(near, 40);
            sendAll(far, 40);
            assertReceived(far, 40);
            assertReceived(near, 40);
            near.path.close();
            until(() -> far.closes == 1);
        }
    }

    @Test
    void aClientThatWasNotServedIsReplaced() throws IOException {
        stopDriver();
        clientTimeoutNs = TimeUnit.MILLISECONDS.toNanos(1500);
        startDriver();
        Station one = station();
        Station two = station();
        connect(one, two);
        await().until(() -> driver.context()
                        .systemCounters()
                        .get(SystemCounterDescriptor.CLIENT_TIMEOUTS)
                        .get()
                == 2);
        until(() -> near.closes + far.closes == 2);
        assertWorksAgain(one, two);
    }

    @Test
    void aDriverMayStopAndComeBack() throws IOException {
        Station one = station();
        Station two = station();
        connect(one, two);
        stopDriver();
        until(() -> near.closes + far.closes == 2);
        one.dial(two);
        until(() -> one.failures.size() == 1);
        assertThat(one.failures.getFirst()).contains("no Aeron driver runs in");
        startDriver();
        assertWorksAgain(one, two);
    }

    @Test
    void aFolderWithoutADriverIsRefusedAtOnce() {
        stopDriver();
        assertThatThrownBy(this::station)
                .isInstanceOf(ToclException.class)
                .hasMessageContainingAll("no Aeron driver runs in", folder.toString(), "tocl.aeron.dir");
    }

    private void assertWorksAgain(Station one, Station two) {
        connect(one, two);
        sendAll(near, 10);
        assertReceived(far, 10);
        assertThat(counters(one)).containsEntry("aeron.clients", 2L);
    }
}
