package io.tocl.rail.udp;

import io.tocl.os.Quietly;
import io.tocl.os.UdpOffload;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import jdk.net.ExtendedSocketOptions;
import org.jspecify.annotations.Nullable;

/**
 * The socket of one path. With one for each path, no sender can fill another's buffer, and the system tells when the
 * other process has gone. Only the polling thread reads; all else is under the path's lock.
 */
final class PathSocket implements Outlet, Closeable {
    final DatagramChannel channel;
    final int port;
    /** The receive buffer that the system has granted. */
    final int capacityBytes;

    private final UdpRail rail;
    private final Loss loss;
    private final @Nullable UdpOffload offload;
    /** The length at which the system cuts writes now, or 0. */
    private int cutBytes;

    /** A batch that the socket has had no room for. */
    private volatile @Nullable Buffer held;

    private int heldStart;
    private int heldEnd;
    private int heldDatagramBytes;
    private volatile boolean refused;

    PathSocket(UdpRail rail) throws IOException {
        this.rail = rail;
        loss = rail.loss.split();
        channel = rail.openChannel(0);
        try {
            rail.enlargeBuffers(channel);
            if (channel.supportedOptions().contains(ExtendedSocketOptions.IP_DONTFRAGMENT)) {
                channel.setOption(ExtendedSocketOptions.IP_DONTFRAGMENT, true);
            }
            capacityBytes = channel.getOption(StandardSocketOptions.SO_RCVBUF);
            InetSocketAddress bound = (InetSocketAddress) channel.getLocalAddress();
            port = bound.getPort();
            offload = rail.offloads ? UdpOffload.enable(bound) : null;
        } catch (IOException e) {
            Quietly.close(channel);
            throw e;
        }
    }

    boolean offloads() {
        return offload != null;
    }

    /** Tells whether the other host has said that nobody is at the port. */
    boolean isRefused() {
        return refused;
    }

    /** Returns the length of the datagrams that it has read, 0 if none wait, or -1 after an error. */
    int read(Buffer into) {
        try {
            return channel.read(into.window(0, Character.MAX_VALUE));
        } catch (IOException e) {
            note(e);
            return -1;
        }
    }

    @Override
    public boolean isClear() {
        return held == null;
    }

    @Override
    public void send(Buffer batch, int batchBytes, int datagramBytes) {
        heldStart = 0;
        heldEnd = loss.thin(batch, batchBytes, datagramBytes);
        heldDatagramBytes = datagramBytes;
        if (!drain(batch)) {
            held = batch;
        }
    }

    /** Writes on, and returns whether a batch that was held up has left. */
    boolean resume() {
        Buffer batch = held;
        if (batch == null || !drain(batch)) {
            return false;
        }
        held = null;
        return true;
    }

    @Override
    public void close() {
        Quietly.close(channel);
    }

    private boolean drain(Buffer batch) {
        boolean together = true;
        while (heldStart < heldEnd) {
            int bytes = heldEnd - heldStart;
            if (bytes > heldDatagramBytes && !(together && cutAt(heldDatagramBytes))) {
                bytes = heldDatagramBytes;
            }
            if (bytes <= heldDatagramBytes && bytes > cutBytes) {
                cutAt(0);
            }
            try {
                if (channel.write(batch.window(heldStart, heldStart + bytes)) == 0) {
                    return false;
                }
                rail.context.sentBytes().addAndGet(bytes);
            } catch (IOException e) {
                note(e);
                if (cutBytes > 0 && cutAt(0)) { // some routes take no batches
                    together = false;
                    continue;
                }
            }
            heldStart += bytes;
        }
        rail.commons.large.give(batch);
        return true;
    }

    private boolean cutAt(int datagramBytes) {
        if (datagramBytes != cutBytes && offload != null && offload.cutAt(datagramBytes)) {
            cutBytes = datagramBytes;
        }
        return datagramBytes == cutBytes;
    }

    /** Any other error is a datagram that is too long, filtered or without a route: a loss like any other. */
    private void note(IOException e) {
        if (e instanceof PortUnreachableException) {
            refused = true;
        } else {
            rail.commons.socketErrors.incrementAndGet();
        }
    }
}
