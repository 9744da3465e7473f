package io.tocl.rail.aeron;

import io.aeron.Aeron;
import io.aeron.exceptions.AeronException;
import io.aeron.logbuffer.LogBufferDescriptor;
import io.tocl.spi.SpinLock;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.agrona.concurrent.NoOpLock;
import org.jspecify.annotations.Nullable;

/**
 * Aeron's media driver and the rail's client of it. Neither has a thread. Only the polling thread calls, except where a
 * method says otherwise.
 *
 * <p>The agents are called directly, because Aeron's invoker stops for good when it sees an interrupt. A client that
 * has ended all the same takes its paths with it, and the next path gets a new one.
 */
abstract sealed class Driver permits EmbeddedDriver, ExternalDriver {
    /** A log has three terms. At most half a term is on the wire, and as much again waits in the log. */
    static final int TERM_BYTES = 512 * 1024;

    /** The two logs of a path. */
    static final long PATH_BYTES = 2 * (3L * TERM_BYTES + LogBufferDescriptor.LOG_META_DATA_LENGTH);

    /** Held for every call into the driver or the client, and while writing to a log, which the client may unmap. */
    final SpinLock lock = new SpinLock();

    final InetAddress address;
    /** The streams of the present client. */
    final Set<Streams> streams = new HashSet<>();

    private final AtomicLong errors = new AtomicLong();
    private final AtomicLong clients = new AtomicLong();
    private @Nullable Aeron client;

    Driver(InetAddress address) {
        this.address = address;
    }

    /** Returns the message, without the category that Aeron puts before it. */
    static String describe(Throwable error) {
        String message = Objects.requireNonNullElse(error.getMessage(), error.toString());
        return error instanceof AeronException ? message.replaceFirst("^[A-Z]+ - ", "") : message;
    }

    /** Returns the port at which the driver receives for this rail. */
    abstract int dataPort();

    /** Returns the parameters of a subscription that depend on the driver's socket. */
    abstract String receiveOptions();

    /** Returns the parameters of a publication that depend on the driver's socket. */
    abstract String sendOptions();

    /** Returns the settings of a new client that depend on the driver. */
    abstract Aeron.Context clientContext() throws IOException;

    /** Has the driver do all that it can do now. Any thread may call that holds the lock. */
    abstract void pump();

    /** Takes a frame of Aeron's from the port's datagram. Returns false if it is a stranger's. */
    abstract boolean take(int at, int length, InetSocketAddress from);

    /** Returns how long the driver may be left alone, once nothing has happened for {@code quietNs}. */
    abstract long restNs(long quietNs, boolean hasPaths);

    /** The subscription of a path is about to be closed, having read up to {@code position}. The lock is held. */
    abstract void endImage(long token, long position);

    /** The driver has refused a publication or a subscription. */
    void onRefusal() {}

    /** Makes sure that there is a client, and room for one more path. */
    void prepare() throws IOException {
        serve();
        if (client != null) {
            return;
        }
        boolean interrupted = Thread.interrupted();
        try {
            client = Aeron.connect(clientContext()
                    .clientName("tocl")
                    .useConductorAgentInvoker(true)
                    .clientLock(NoOpLock.INSTANCE)
                    .preTouchMappedMemory(true)
                    .errorHandler(this::onError));
            clients.incrementAndGet();
        } catch (RuntimeException e) {
            throw new IOException("cannot connect to Aeron's driver: " + describe(e), e);
        } finally {
            restore(interrupted);
        }
    }

    /** Returns the client that {@link #prepare} has made. */
    final Aeron client() {
        return Objects.requireNonNull(client);
    }

    /** Lets the driver and the client exchange what they have for each other. */
    final void serve() {
        boolean interrupted = Thread.interrupted(); // it would close the files that they map
        lock.lock();
        try {
            do {
                pump();
            } while (client != null && client.conductorAgentInvoker().agent().doWork() > 0);
        } catch (Exception ended) {
            onError(ended);
            closeClient();
        } finally {
            lock.unlock();
            restore(interrupted);
        }
    }

    /** Any thread may call. */
    void count(String prefix, Map<String, Long> counters) {
        counters.put(prefix + "aeron.errors", errors.get());
        counters.put(prefix + "aeron.clients", clients.get());
    }

    /** Replaces Aeron's handlers, which print and exit. What matters of an error shows at the path that it hits. */
    final void onError(Throwable error) {
        errors.incrementAndGet();
    }

    /** The lock is held. */
    void close() {
        closeClient();
    }

    static void restore(boolean interrupted) {
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void closeClient() {
        if (client != null) {
            for (Streams open : streams) {
                endImage(open.token, open.readPosition());
            }
            streams.clear();
            client.close();
            client = null;
        }
    }
}
