package io.tocl.rail.aeron;

import io.aeron.Aeron;
import io.aeron.driver.Configuration;
import io.aeron.driver.MediaDriver;
import io.aeron.driver.StaticDelayGenerator;
import io.aeron.driver.ThreadingMode;
import io.tocl.ToclException;
import io.tocl.spi.OneLine;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.Agent;

/** A driver that runs in the calls of this process, on the rail's own port. See {@link Driver} for who may call. */
final class EmbeddedDriver extends Driver {
    /** The driver's own files, at the least lengths that it accepts, rounded up. */
    private static final long FIXED_BYTES = 13 << 20;

    /** Silence proves nothing here: a paused process lives, and the rail's user decides when a path is lost. */
    private static final long NEVER_NS = TimeUnit.DAYS.toNanos(3650);

    static final long RETRY_NS = 1_000_000;
    /** Just over the time after which a publication sends a heartbeat, which shows the loss of its last datagram. */
    private static final long HEARTBEAT_NS = Configuration.PUBLICATION_HEARTBEAT_TIMEOUT_NS + 1_000_000;
    /** A peer's external driver takes five seconds of silence for the end. */
    private static final long MAX_REST_NS = 1_000_000_000;

    /** A cycle sends one datagram of each publication, and this many empty any window. */
    private static final int MAX_CYCLES = TERM_BYTES / Port.MIN_DATAGRAM_BYTES;

    private static final int LAUNCHES = 8;

    private final Port port;
    private final Endpoints endpoints;
    private final DriverFolder folder;
    private final MediaDriver driver;
    private final Agent agents;

    /** Runs {@code hurry}, on any thread, when {@link #restNs} has shrunk. */
    EmbeddedDriver(Port port, Path shmDir, Runnable hurry) {
        super(port.address.getAddress());
        this.port = port;
        endpoints = new Endpoints(port, hurry);
        try {
            folder = new DriverFolder(shmDir);
            driver = launch();
        } catch (IOException e) {
            throw new ToclException("cannot start Aeron's driver: " + OneLine.escape(describe(e)), e);
        }
        agents = driver.sharedAgentInvoker().agent();
    }

    @Override
    int dataPort() {
        return port.address.getPort();
    }

    @Override
    String receiveOptions() {
        return "";
    }

    @Override
    String sendOptions() {
        return "";
    }

    @Override
    Aeron.Context clientContext() {
        return new Aeron.Context()
                .aeronDirectoryName(driver.aeronDirectoryName())
                .driverTimeoutMs(TimeUnit.NANOSECONDS.toMillis(NEVER_NS));
    }

    @Override
    void prepare() throws IOException {
        folder.checkRoom(PATH_BYTES);
        super.prepare();
    }

    @Override
    void pump() {
        try {
            int cycles = 0;
            while (agents.doWork() > 0 && cycles < MAX_CYCLES) {
                cycles++;
            }
        } catch (Exception | InternalError e) { // the latter if the file system has filled since the check for room
            onError(e);
        }
        endpoints.flush();
    }

    @Override
    boolean take(int at, int length, InetSocketAddress from) {
        lock.lock();
        try {
            return endpoints.take(at, length, from);
        } catch (RuntimeException | InternalError e) {
            onError(e);
            return true;
        } finally {
            lock.unlock();
        }
    }

    @Override
    long restNs(long quietNs, boolean hasPaths) {
        if (endpoints.takeUrgency()) {
            return Math.clamp(quietNs / 4, RETRY_NS, HEARTBEAT_NS);
        }
        return hasPaths ? Math.clamp(2 * quietNs, HEARTBEAT_NS, MAX_REST_NS) : MAX_REST_NS;
    }

    @Override
    void endImage(long token, long position) {
        endpoints.endImage(token, position);
        folder.sweep(); // the path may have ended with a process on this machine
    }

    @Override
    void count(String prefix, Map<String, Long> counters) {
        super.count(prefix, counters);
        counters.put(prefix + "aeron.retransmits", endpoints.retransmits.get());
    }

    @Override
    void close() {
        try {
            pump();
            super.close();
            driver.close();
        } finally {
            folder.close();
        }
    }

    /** An interrupt closes the file that the driver is mapping, so it may take several attempts. */
    private MediaDriver launch() throws IOException {
        boolean interrupted = Thread.interrupted();
        try {
            folder.checkRoom(FIXED_BYTES + PATH_BYTES);
            for (int attempt = 1; ; attempt++) {
                try {
                    return MediaDriver.launch(context());
                } catch (Exception | InternalError e) {
                    boolean disturbed = Thread.interrupted();
                    interrupted |= disturbed;
                    if (!disturbed || attempt == LAUNCHES) {
                        throw new IOException(describe(e), e);
                    }
                }
            }
        } catch (IOException e) {
            folder.close();
            throw e;
        } finally {
            restore(interrupted);
        }
    }

    private MediaDriver.Context context() {
        return new MediaDriver.Context()
                .aeronDirectoryName(folder.driverDir().toString())
                .dirDeleteOnStart(true)
                .warnIfDirectoryExists(false)
                .printConfigurationOnStart(false)
                .threadingMode(ThreadingMode.INVOKER)
                .asyncTaskExecutorThreads(0)
                .reResolutionCheckIntervalNs(0)
                .resolverInterface(null)
                .errorHandler(this::onError)
                .counterValuesBufferLength(Configuration.COUNTERS_VALUES_BUFFER_LENGTH_MIN)
                .termBufferSparseFile(false)
                .performStorageChecks(true)
                .lowStorageWarningThreshold(0)
                .sendChannelEndpointSupplier(endpoints::newOutlet)
                .receiveChannelEndpointSupplier(endpoints::newInlet)
                .congestControlSupplier(FlooredCubic::new)
                .socketSndbufLength(0)
                .socketRcvbufLength(port.receiveBufferBytes)
                .initialWindowLength(Math.min(TERM_BYTES / 2, port.receiveBufferBytes))
                .unicastFeedbackDelayGenerator(new StaticDelayGenerator(0, RETRY_NS))
                .retransmitUnicastLingerNs(5 * RETRY_NS)
                .statusMessageTimeoutNs(Configuration.PUBLICATION_HEARTBEAT_TIMEOUT_NS)
                .timerIntervalNs(Configuration.PUBLICATION_HEARTBEAT_TIMEOUT_NS)
                .publicationLingerTimeoutNs(0)
                .imageLivenessTimeoutNs(NEVER_NS)
                .publicationConnectionTimeoutNs(NEVER_NS)
                .clientLivenessTimeoutNs(NEVER_NS)
                .publicationUnblockTimeoutNs(2 * NEVER_NS);
    }
}
