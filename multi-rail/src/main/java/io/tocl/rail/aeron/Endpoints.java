package io.tocl.rail.aeron;

import io.aeron.driver.DataPacketDispatcher;
import io.aeron.driver.DriverConductorProxy;
import io.aeron.driver.MediaDriver;
import io.aeron.driver.NetworkPublication;
import io.aeron.driver.media.ReceiveChannelEndpoint;
import io.aeron.driver.media.SendChannelEndpoint;
import io.aeron.driver.media.UdpChannel;
import io.aeron.driver.media.UdpTransportPoller;
import io.aeron.logbuffer.FrameDescriptor;
import io.aeron.protocol.DataHeaderFlyweight;
import io.aeron.protocol.HeaderFlyweight;
import io.aeron.protocol.NakFlyweight;
import io.aeron.protocol.SetupFlyweight;
import io.aeron.protocol.StatusMessageFlyweight;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicLong;
import org.agrona.collections.Long2ObjectHashMap;
import org.agrona.concurrent.status.AtomicCounter;
import org.jspecify.annotations.Nullable;

/**
 * Puts all channel endpoints of an embedded driver on the rail's port, in place of a socket each. So a poll is one
 * system call however many peers there are, a sleeper can watch that socket, and a datagram without a path's token never
 * reaches the driver. The caller holds the driver's lock.
 */
final class Endpoints {
    private static final int MAX_HELD_BACK = 256;
    private static final int MAX_RETIRED = 64;

    /** Where the session id is, which the stream id follows, in the frames of a stream's sender and of its receiver. */
    private static final int SENDER_TOKEN_AT = DataHeaderFlyweight.SESSION_ID_FIELD_OFFSET;

    private static final int RECEIVER_TOKEN_AT = 8;

    private record Datagram(ByteBuffer bytes, InetSocketAddress to) {}

    /** Any thread may read it. */
    final AtomicLong retransmits = new AtomicLong();

    private final Port port;
    private final Runnable hurry;
    private final DataHeaderFlyweight data = new DataHeaderFlyweight();
    private final SetupFlyweight setup = new SetupFlyweight();
    private final StatusMessageFlyweight status = new StatusMessageFlyweight();
    private final NakFlyweight nak = new NakFlyweight();
    private final Long2ObjectHashMap<Outlet> outlets = new Long2ObjectHashMap<>();
    /** The tokens of the last paths that have ended, whose late datagrams are no stranger's. */
    private final Queue<Long> retired = new ArrayDeque<>();
    /** Status messages that found the socket full. Aeron would not repeat them for a long while. */
    private final Queue<Datagram> heldBack = new ArrayDeque<>();

    private @Nullable Inlet inlet;
    private volatile boolean urgent;

    Endpoints(Port port, Runnable hurry) {
        this.port = port;
        this.hurry = hurry;
    }

    SendChannelEndpoint newOutlet(UdpChannel channel, AtomicCounter state, MediaDriver.Context context) {
        return new Outlet(channel, state, context);
    }

    /** All subscriptions have one channel, so there is one of these at a time. */
    ReceiveChannelEndpoint newInlet(
            UdpChannel channel, DataPacketDispatcher dispatcher, AtomicCounter state, MediaDriver.Context context) {
        inlet = new Inlet(channel, dispatcher, state, context);
        return inlet;
    }

    /** Hands a frame in the port's datagram to the driver. Returns false if it is a stranger's. */
    boolean take(int at, int length, InetSocketAddress from) {
        data.wrap(port.arrived, at, length);
        if (length < NakFlyweight.HEADER_LENGTH || data.version() != HeaderFlyweight.CURRENT_VERSION) {
            return false;
        }
        int type = data.headerType();
        boolean isData = type == HeaderFlyweight.HDR_TYPE_DATA || type == HeaderFlyweight.HDR_TYPE_PAD;
        int tokenAt = isData || type == HeaderFlyweight.HDR_TYPE_SETUP ? SENDER_TOKEN_AT : RECEIVER_TOKEN_AT;
        long token = data.getLong(tokenAt, ByteOrder.LITTLE_ENDIAN);
        Outlet outlet = outlets.get(token);
        if (outlet == null || inlet == null) {
            return retired.contains(token);
        }
        if (isData) {
            if (!liesInTerm(length)) {
                return false;
            }
            inlet.onDataPacket(data, data, length, from, 0);
        } else if (type == HeaderFlyweight.HDR_TYPE_SM) {
            status.wrap(data);
            outlet.onStatusMessage(status, data, length, from, Objects.requireNonNull(outlet.conductor));
        } else if (type == HeaderFlyweight.HDR_TYPE_NAK) {
            nak.wrap(data);
            outlet.onNakMessage(nak, data, length, from);
        } else if (type == HeaderFlyweight.HDR_TYPE_SETUP) {
            setup.wrap(data);
            takeSetup(inlet, length, from);
        }
        return true;
    }

    /** Tells the driver that a stream has ended. It frees an image only then, and a dead peer would never say so. */
    void endImage(long token, long position) {
        DataHeaderFlyweight end = new DataHeaderFlyweight(ByteBuffer.allocateDirect(DataHeaderFlyweight.HEADER_LENGTH));
        end.sessionId(Streams.sessionId(token))
                .streamId(Streams.streamId(token))
                .termId((int) (position / Driver.TERM_BYTES))
                .termOffset((int) (position % Driver.TERM_BYTES))
                .flags(DataHeaderFlyweight.BEGIN_END_AND_EOS_FLAGS)
                .headerType(HeaderFlyweight.HDR_TYPE_DATA);
        if (inlet != null) {
            inlet.onDataPacket(end, end, DataHeaderFlyweight.HEADER_LENGTH, port.address, 0);
        }
    }

    /** Sends what the driver has handed over and has not left yet. */
    void flush() {
        for (Datagram next = heldBack.peek(); next != null; next = heldBack.peek()) {
            if (!urgeUnless(port.departures.send(next.bytes, next.to))) {
                return;
            }
            heldBack.remove();
        }
        urgeUnless(port.departures.flush());
    }

    /** Tells whether a loss or a full socket has come up since the last call. It needs no lock. */
    boolean takeUrgency() {
        boolean was = urgent;
        if (was) {
            urgent = false;
        }
        return was;
    }

    /** Aeron trusts a frame's place and length. It has only the bounds checks of Agrona, which a user may turn off. */
    private boolean liesInTerm(int length) {
        int offset = data.termOffset();
        return length >= DataHeaderFlyweight.HEADER_LENGTH
                && offset >= 0
                && offset % FrameDescriptor.FRAME_ALIGNMENT == 0
                && data.frameLength() >= 0
                && Math.max(length, data.frameLength()) <= Driver.TERM_BYTES - offset;
    }

    /** The set-up names the length of the log that the driver then makes, so only the agreed one passes. */
    private void takeSetup(Inlet to, int length, InetSocketAddress from) {
        if (setup.termLength() == Driver.TERM_BYTES && setup.initialTermId() == 0) {
            boolean interrupted = Thread.interrupted(); // it would close the log's file
            try {
                to.onSetupMessage(setup, data, length, from, 0);
            } finally {
                Driver.restore(interrupted);
            }
        }
    }

    private boolean urgeUnless(boolean sent) {
        if (!sent) {
            urge();
        }
        return sent;
    }

    private void urge() {
        if (!urgent) {
            urgent = true;
            hurry.run();
        }
    }

    /** Sends the publications for one remote port. */
    private final class Outlet extends SendChannelEndpoint {
        private @Nullable DriverConductorProxy conductor;

        Outlet(UdpChannel channel, AtomicCounter state, MediaDriver.Context context) {
            super(channel, state, context);
        }

        @Override
        public void openChannel(DriverConductorProxy proxy) {
            conductor = proxy;
        }

        @Override
        public void registerForRead(UdpTransportPoller poller) {}

        @Override
        public String bindAddressAndPort() {
            return Streams.endpoint(port.address.getAddress(), port.address.getPort());
        }

        @Override
        public void registerForSend(NetworkPublication publication) {
            super.registerForSend(publication);
            outlets.put(Streams.token(publication.sessionId(), publication.streamId()), this);
        }

        @Override
        public void unregisterForSend(NetworkPublication publication) {
            super.unregisterForSend(publication);
            long token = Streams.token(publication.sessionId(), publication.streamId());
            outlets.remove(token);
            if (retired.size() == MAX_RETIRED) {
                retired.remove();
            }
            retired.add(token);
        }

        @Override
        public int send(ByteBuffer datagram) {
            int length = datagram.remaining();
            return urgeUnless(heldBack.isEmpty() && port.departures.add(datagram, connectAddress)) ? length : 0;
        }

        @Override
        public void resendHook(int sessionId, int streamId, int termId, int termOffset, int length) {
            retransmits.incrementAndGet();
        }
    }

    /** Receives for all subscriptions, and sends their status messages and reports of loss. */
    private final class Inlet extends ReceiveChannelEndpoint {
        private static final int TYPE_AT = HeaderFlyweight.TYPE_FIELD_OFFSET;

        Inlet(UdpChannel channel, DataPacketDispatcher dispatcher, AtomicCounter state, MediaDriver.Context context) {
            super(channel, dispatcher, state, context);
        }

        @Override
        public void openChannel(DriverConductorProxy proxy) {}

        @Override
        public void registerForRead(UdpTransportPoller poller) {}

        @Override
        public String bindAddressAndPort() {
            return Streams.endpoint(port.address.getAddress(), port.address.getPort());
        }

        @Override
        public int sendTo(ByteBuffer datagram, InetSocketAddress to) {
            int length = datagram.remaining();
            if (datagram.order(ByteOrder.LITTLE_ENDIAN).getShort(TYPE_AT) == HeaderFlyweight.HDR_TYPE_NAK) {
                urge(); // it may have to be repeated
            }
            if (!urgeUnless(port.departures.send(datagram, to)) && heldBack.size() < MAX_HELD_BACK) {
                heldBack.add(
                        new Datagram(ByteBuffer.allocate(length).put(datagram).flip(), to));
            }
            return length;
        }
    }
}
