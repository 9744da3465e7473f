package io.tocl.rail.udp;

import io.tocl.os.UdpOffload;
import io.tocl.rail.Handshake;
import io.tocl.rail.Rail;
import io.tocl.rail.RailContext;
import io.tocl.rail.Sockets;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.nio.channels.DatagramChannel;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;

/** A port that answers handshakes, and what the paths that come of them share. See {@link Rail} for who may call. */
public final class UdpRail implements Rail {
    /** What every IPv4 path is taken to carry. */
    public static final int MIN_MTU_BYTES = 576;

    /** Ethernet's. */
    public static final int DEFAULT_MTU_BYTES = 1500;

    /** The longest IP packet. */
    public static final int MAX_MTU_BYTES = 65_535;

    private static final int IPV6_MIN_MTU_BYTES = 1280;

    final RailContext context;
    final Commons commons;
    final Loss loss;
    final boolean offloads;
    /** What the polling thread reads into, from every socket. */
    final Buffer inbox = new Buffer(Commons.LARGE_BYTES);

    final Set<Call> calls = new HashSet<>();
    final Set<UdpPath> paths = ConcurrentHashMap.newKeySet();

    private final Buffer outbox = new Buffer(Step.MAX_BYTES);
    private final int socketBufferBytes;
    private final int floorBytes;
    private final int ceilingBytes;
    private final Reception reception;

    /** Starts to answer, with the default MTU. */
    public UdpRail(RailContext context) throws IOException {
        this(context, DEFAULT_MTU_BYTES);
    }

    /** Starts to answer. It sends IP packets of up to {@code mtuBytes}, where the path carries them. */
    public UdpRail(RailContext context, int mtuBytes) throws IOException {
        this(context, mtuBytes, Sockets.BUFFER_BYTES);
    }

    UdpRail(RailContext context, int mtuBytes, int socketBufferBytes) throws IOException {
        if (mtuBytes < MIN_MTU_BYTES || mtuBytes > MAX_MTU_BYTES) {
            throw new IllegalArgumentException(
                    "the MTU must be from " + MIN_MTU_BYTES + " to " + MAX_MTU_BYTES + " bytes, not " + mtuBytes);
        }
        this.context = context;
        this.socketBufferBytes = socketBufferBytes;
        commons = new Commons(context.gate()::dropStranger);
        loss = new Loss(context.loss(), new SplittableRandom(context.index()), commons.emulatedLosses);
        offloads = context.nativeCalls() && UdpOffload.exists();
        boolean ipv4 = context.address() instanceof Inet4Address;
        int headerBytes = Sockets.headerBytes(context.address());
        floorBytes = (ipv4 ? MIN_MTU_BYTES : IPV6_MIN_MTU_BYTES) - headerBytes;
        NetworkInterface nic = NetworkInterface.getByInetAddress(context.address());
        int nicMtuBytes = nic == null ? 0 : nic.getMTU();
        boolean known = nicMtuBytes >= MIN_MTU_BYTES;
        ceilingBytes = (known ? Math.min(mtuBytes, nicMtuBytes) : mtuBytes) - headerBytes;
        reception = new Reception(this);
    }

    @Override
    public InetSocketAddress address() {
        return reception.address;
    }

    @Override
    public void dial(InetSocketAddress remote, Handshake handshake) {
        Call call = new Call(this, remote, handshake);
        calls.add(call);
        call.start();
    }

    @Override
    public boolean losesDatagrams() {
        return true;
    }

    @Override
    public void count(String prefix, Map<String, Long> counters) {
        commons.count(prefix, counters);
        int shortestBytes = ceilingBytes;
        boolean all = offloads;
        for (UdpPath path : paths) {
            shortestBytes = Math.min(shortestBytes, path.datagramBytes());
            all &= path.offloads();
        }
        counters.put(prefix + "datagram.bytes", (long) shortestBytes);
        counters.put(prefix + "datagram.max.bytes", (long) ceilingBytes);
        counters.put(prefix + "socket.buffer.bytes", (long) reception.capacityBytes);
        counters.put(prefix + "offload", all ? 1L : 0L);
    }

    @Override
    public void close() {
        reception.close();
        for (Call call : List.copyOf(calls)) {
            call.abandon();
        }
    }

    /** Opens a socket at a port, or with 0 at any. */
    DatagramChannel openChannel(int port) throws IOException {
        return Sockets.bind(context.address(), port);
    }

    void enlargeBuffers(DatagramChannel channel) {
        Sockets.enlargeBuffers(channel, socketBufferBytes);
    }

    void send(DatagramChannel channel, Step step, InetSocketAddress to) throws IOException {
        int length = step.write(outbox);
        if (loss.thin(outbox, length, length) > 0) {
            channel.send(outbox.window(0, length), to);
        }
    }

    /** Makes the path of a complete handshake, to the socket that the other side's last step names. */
    UdpPath join(PathSocket socket, InetSocketAddress remote, Step last, Handshake handshake, boolean dialled)
            throws IOException {
        socket.channel.connect(new InetSocketAddress(remote.getAddress(), last.port));
        byte[] key = handshake.sharedKey();
        long own = Format.token(key, dialled);
        long other = Format.token(key, !dialled);
        return new UdpPath(this, socket, new Terms(own, other, last.capacityBytes, floorBytes, ceilingBytes, dialled));
    }
}
