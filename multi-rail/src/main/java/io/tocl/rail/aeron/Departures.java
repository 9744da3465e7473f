package io.tocl.rail.aeron;

import io.tocl.os.UdpOffload;
import io.tocl.rail.Sockets;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import org.jspecify.annotations.Nullable;

/**
 * The sending side of a port. Aeron hands over one datagram at a time; where the system can cut a write into datagrams,
 * long ones for one address leave together, at a fraction of the cost. What the network refuses counts as sent and
 * lost. The caller holds the driver's lock.
 */
final class Departures {
    private final DatagramChannel channel;
    private final @Nullable UdpOffload offload;
    private final ByteBuffer batch = ByteBuffer.allocateDirect(Sockets.MAX_WRITE_BYTES);
    /** Null while the batch is empty. */
    private @Nullable InetSocketAddress batchTo;
    /** The length of each datagram in the batch. Only the last may be shorter. */
    private int datagramBytes;
    /** The length at which the system cuts writes now, or 0. */
    private int cutBytes;

    Departures(DatagramChannel channel, @Nullable UdpOffload offload) {
        this.channel = channel;
        this.offload = offload;
    }

    /** Sends a datagram now, ahead of any batch. Returns false if the socket is full. */
    boolean send(ByteBuffer datagram, InetSocketAddress to) {
        if (datagram.remaining() > cutBytes) {
            cutAt(0);
        }
        try {
            return channel.send(datagram, to) > 0;
        } catch (IOException e) {
            // A route with a small MTU may refuse any write while cutting is on.
            return cutBytes == 0 || !cutAt(0) || send(datagram, to);
        }
    }

    /** Sends a datagram by the next {@link #flush}, in order. Returns false if the socket is full. */
    boolean add(ByteBuffer datagram, InetSocketAddress to) {
        int length = datagram.remaining();
        if (batchTo != null && !fits(length, to) && !flush()) {
            return false;
        }
        if (batchTo == null) {
            if (offload == null || length < Port.MIN_DATAGRAM_BYTES) {
                return send(datagram, to);
            }
            batchTo = to;
            datagramBytes = length;
        }
        batch.put(datagram);
        return true;
    }

    /** Returns false if the socket is full, and the batch still waits. */
    boolean flush() {
        InetSocketAddress to = batchTo;
        if (to == null) {
            return true;
        }
        int end = batch.position();
        try {
            if (end <= datagramBytes || !cutAt(datagramBytes)) {
                sendSingly(end, to);
            } else if (channel.send(batch.flip(), to) == 0) {
                batch.clear().position(end);
                return false;
            }
        } catch (IOException routeTakesNoBatches) {
            sendSingly(end, to);
        }
        batch.clear();
        batchTo = null;
        return true;
    }

    private boolean fits(int length, InetSocketAddress to) {
        return to.equals(batchTo)
                && length <= Math.min(datagramBytes, batch.remaining())
                && batch.position() % datagramBytes == 0
                && batch.position() / datagramBytes < UdpOffload.MAX_SEGMENTS;
    }

    /** Aeron repeats what finds the socket full. */
    private void sendSingly(int end, InetSocketAddress to) {
        for (int at = 0; at < end; at += datagramBytes) {
            send(batch.limit(Math.min(end, at + datagramBytes)).position(at), to);
        }
    }

    private boolean cutAt(int bytes) {
        if (bytes != cutBytes && offload != null && offload.cutAt(bytes)) {
            cutBytes = bytes;
        }
        return bytes == cutBytes;
    }
}
