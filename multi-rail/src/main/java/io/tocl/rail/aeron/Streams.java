package io.tocl.rail.aeron;

import io.aeron.Aeron;
import io.aeron.ExclusivePublication;
import io.aeron.Image;
import io.aeron.Subscription;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * The publication and the subscription of one path. Their session and stream ids, which every datagram of Aeron carries,
 * are the two halves of a token that only the two ends know. Only the polling thread calls.
 */
final class Streams {
    final long token;
    final int datagramBytes;

    private final Driver driver;
    private final Aeron client;
    private final long subscriptionId;
    private final long publicationId;
    private @Nullable Subscription subscription;
    private @Nullable ExclusivePublication publication;
    private @Nullable Image image;

    /** Asks the driver for them, without waiting. */
    Streams(Driver driver, long token, InetSocketAddress remote, int datagramBytes) throws IOException {
        this.driver = driver;
        this.token = token;
        this.datagramBytes = datagramBytes;
        client = driver.client();
        String inward = channel(driver.address, driver.dataPort()) + "|cc=cubic|reliable=true|tether=true|rejoin=false"
                + driver.receiveOptions();
        String outward = channel(remote.getAddress(), remote.getPort()) + "|mtu=" + datagramBytes + "|term-length="
                + Driver.TERM_BYTES + "|pub-wnd=" + Driver.TERM_BYTES / 2 + "|init-term-id=0|term-id=0|term-offset=0"
                + driver.sendOptions();
        driver.lock.lock();
        try {
            subscriptionId = client.asyncAddSubscription(inward, streamId(token));
            publicationId = client.asyncAddExclusivePublication(outward, streamId(token));
            driver.streams.add(this);
            driver.serve(); // now, because a thread that sends must not be the one that makes the logs
        } catch (RuntimeException e) {
            throw new IOException("Aeron's driver takes no command: " + Driver.describe(e), e);
        } finally {
            driver.lock.unlock();
        }
    }

    static long token(int sessionId, int streamId) {
        return (long) streamId << Integer.SIZE | Integer.toUnsignedLong(sessionId);
    }

    static int sessionId(long token) {
        return (int) token;
    }

    static int streamId(long token) {
        return (int) (token >>> Integer.SIZE);
    }

    static String endpoint(InetAddress address, int port) {
        String host = address.getHostAddress();
        return (address instanceof Inet6Address ? '[' + host + ']' : host) + ':' + port;
    }

    /** Returns null until {@link #collect} has found it. */
    @Nullable
    ExclusivePublication publication() {
        return publication;
    }

    /** Returns the peer's stream, or null until {@link #collect} has found it. */
    @Nullable
    Image image() {
        return image;
    }

    long readPosition() {
        return image == null ? 0 : image.position();
    }

    /** Picks up what the driver has made so far. */
    void collect() throws IOException {
        driver.lock.lock();
        try {
            driver.serve();
            if (publication == null) {
                publication = client.getExclusivePublication(publicationId);
            }
            if (subscription == null) {
                subscription = client.getSubscription(subscriptionId);
            }
            if (image == null && subscription != null) {
                image = subscription.imageBySessionId(sessionId(token));
            }
        } catch (RuntimeException e) {
            driver.onRefusal();
            throw new IOException("Aeron's driver made no stream: " + Driver.describe(e), e);
        } finally {
            driver.lock.unlock();
        }
    }

    /** Gives both back. What has not left is dropped. */
    void close() {
        driver.lock.lock();
        try {
            driver.serve();
            if (!driver.streams.remove(this)) {
                return; // they have ended with their client
            }
            if (publication != null) {
                publication.revokeOnClose();
            }
            driver.endImage(token, readPosition());
            client.asyncRemovePublication(publicationId);
            client.asyncRemoveSubscription(subscriptionId);
            driver.serve();
        } catch (RuntimeException e) {
            driver.onError(e);
        } finally {
            driver.lock.unlock();
        }
    }

    private String channel(InetAddress address, int port) {
        return "aeron:udp?endpoint=" + endpoint(address, port) + "|session-id=" + sessionId(token) + "|sparse=false";
    }
}
