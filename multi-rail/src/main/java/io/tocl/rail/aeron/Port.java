package io.tocl.rail.aeron;

import io.aeron.protocol.DataHeaderFlyweight;
import io.aeron.protocol.HeaderFlyweight;
import io.tocl.os.Quietly;
import io.tocl.os.UdpOffload;
import io.tocl.rail.Sockets;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.DatagramChannel;
import org.jspecify.annotations.Nullable;

/**
 * The one socket of a rail. It never blocks, which also keeps an interrupt from closing it. Only the polling thread
 * calls.
 */
final class Port {
    static final int MIN_DATAGRAM_BYTES = 512;
    static final int MAX_DATAGRAM_BYTES = 16 * 1024;

    private static final int ETHERNET_MTU = 1500;
    private static final int FRAME_ALIGNMENT = 32;

    final DatagramChannel channel;
    final InetSocketAddress address;
    /** The longest datagram that the interface carries in one piece. */
    final int datagramBytes;
    /** What the system has granted of {@link Sockets#BUFFER_BYTES}. */
    final int receiveBufferBytes;
    /** Holds the last datagram, up to its position. */
    final ByteBuffer arrived = ByteBuffer.allocateDirect(1 << 16).order(ByteOrder.LITTLE_ENDIAN);

    final Departures departures;

    /** If {@code offloads}, it moves many datagrams in one system call where it can. */
    Port(InetAddress local, int port, boolean offloads) throws IOException {
        channel = Sockets.bind(local, port);
        try {
            Sockets.enlargeBuffers(channel, Sockets.BUFFER_BYTES);
            receiveBufferBytes = channel.getOption(StandardSocketOptions.SO_RCVBUF);
            address = (InetSocketAddress) channel.getLocalAddress();
            NetworkInterface nic = NetworkInterface.getByInetAddress(local);
            datagramBytes = fit((nic == null ? ETHERNET_MTU : nic.getMTU()) - Sockets.headerBytes(local));
            departures = new Departures(channel, offloads ? UdpOffload.enable(address) : null);
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    /** Rounds a datagram's length to one that Aeron takes. */
    static int fit(int datagramBytes) {
        return Math.clamp(datagramBytes, MIN_DATAGRAM_BYTES, MAX_DATAGRAM_BYTES) & -FRAME_ALIGNMENT;
    }

    /** Reads a datagram into {@link #arrived}, and returns its source, or null if none waits. */
    @Nullable
    InetSocketAddress receive() {
        try {
            return (InetSocketAddress) channel.receive(arrived.clear());
        } catch (IOException aboutAnEarlierDatagram) {
            return null;
        }
    }

    /**
     * Returns the length of the frame at that place in {@link #arrived}, or 0 if there is none. The system may have
     * joined several datagrams, so only the frames themselves tell where they end.
     */
    int frameBytes(int at) {
        int left = arrived.position() - at;
        if (left < HeaderFlyweight.MIN_HEADER_LENGTH) {
            return 0;
        }
        long bytes = Integer.toUnsignedLong(arrived.getInt(at));
        int type = arrived.getChar(at + HeaderFlyweight.TYPE_FIELD_OFFSET);
        if (type == HeaderFlyweight.HDR_TYPE_PAD || (type == HeaderFlyweight.HDR_TYPE_DATA && bytes == 0)) {
            bytes = DataHeaderFlyweight.HEADER_LENGTH; // padding and heartbeats travel as a header alone
        } else if (type == HeaderFlyweight.HDR_TYPE_DATA) {
            bytes = (bytes + FRAME_ALIGNMENT - 1) & -FRAME_ALIGNMENT;
        }
        return bytes >= HeaderFlyweight.MIN_HEADER_LENGTH && bytes <= left ? (int) bytes : 0;
    }

    void close() {
        Quietly.close(channel);
    }
}
