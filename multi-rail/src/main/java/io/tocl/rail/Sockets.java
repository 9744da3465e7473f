package io.tocl.rail;

import io.tocl.os.Quietly;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProtocolFamily;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.util.Objects;

/** What all kinds of rail do with their sockets. Any thread may call. */
public final class Sockets {
    /** What a datagram socket asks for, in each direction. The system may grant less. */
    public static final int BUFFER_BYTES = 4 << 20;

    /** The longest write that IPv4 and IPv6 both take. */
    public static final int MAX_WRITE_BYTES = 65_507;

    private Sockets() {}

    /** Returns the family of a socket at this address. */
    public static ProtocolFamily family(InetAddress address) {
        return address instanceof Inet4Address ? StandardProtocolFamily.INET : StandardProtocolFamily.INET6;
    }

    /** Returns the length of the IP and UDP headers together. */
    public static int headerBytes(InetAddress address) {
        return address instanceof Inet4Address ? 28 : 48;
    }

    /** Opens a socket at a port, or with 0 at any. It never blocks, which also keeps an interrupt from closing it. */
    public static DatagramChannel bind(InetAddress address, int port) throws IOException {
        DatagramChannel channel = DatagramChannel.open(family(address));
        try {
            channel.configureBlocking(false);
            return channel.bind(new InetSocketAddress(address, port));
        } catch (IOException e) {
            Quietly.close(channel);
            throw e;
        }
    }

    /** Gives both buffers as much of {@code wantedBytes} as the system grants. */
    public static void enlargeBuffers(DatagramChannel channel, int wantedBytes) {
        for (int bytes = wantedBytes; bytes > MAX_WRITE_BYTES; bytes /= 2) {
            try {
                channel.setOption(StandardSocketOptions.SO_RCVBUF, bytes);
                channel.setOption(StandardSocketOptions.SO_SNDBUF, bytes);
                return;
            } catch (IOException tooLarge) {
                // Linux grants what it can, but other systems refuse.
            }
        }
    }

    /** Returns a failure's message, or its type if it has none. */
    public static String describe(IOException e) {
        return Objects.requireNonNullElse(e.getMessage(), e.getClass().getSimpleName());
    }
}
