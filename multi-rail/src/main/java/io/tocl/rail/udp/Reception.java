package io.tocl.rail.udp;

import io.tocl.os.Alarm;
import io.tocl.os.Quietly;
import io.tocl.rail.Handshake;
import io.tocl.rail.Rail;
import io.tocl.rail.Sockets;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.util.LinkedHashMap;
import java.util.SequencedMap;
import org.jspecify.annotations.Nullable;

/**
 * Answers handshakes at the rail's port. A caller gets a socket only once it has proved the secret, and never more
 * bytes than it has sent. Only the polling thread calls.
 */
final class Reception {
    private static final int READS_PER_POLL = 64;

    /** A caller, which is remembered after its handshake too, in case the verdict is lost. */
    private static final class Caller {
        final InetSocketAddress address;
        final Handshake handshake;
        final long deadlineNs = System.nanoTime() + Handshake.TIMEOUT_NS;
        Step answer;

        Caller(InetSocketAddress address, Handshake handshake, Step answer) {
            this.address = address;
            this.handshake = handshake;
            this.answer = answer;
        }
    }

    final InetSocketAddress address;
    /** The receive buffer that the system grants. */
    final int capacityBytes;

    private final UdpRail rail;
    private final DatagramChannel channel;
    private final Alarm expiry;
    /** By call, oldest first. */
    private final SequencedMap<Long, Caller> callers = new LinkedHashMap<>();

    Reception(UdpRail rail) throws IOException {
        this.rail = rail;
        expiry = rail.context.poller().alarm(this::expire);
        channel = rail.openChannel(rail.context.port());
        try {
            rail.enlargeBuffers(channel);
            capacityBytes = channel.getOption(StandardSocketOptions.SO_RCVBUF);
            address = (InetSocketAddress) channel.getLocalAddress();
            rail.context.poller().watch(channel, SelectionKey.OP_READ, this::read);
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    void close() {
        expiry.cancel();
        callers.clear();
        Quietly.close(channel);
    }

    private void read() {
        for (int i = 0; i < READS_PER_POLL && channel.isOpen(); i++) {
            try {
                ByteBuffer window = rail.inbox.window(0, Step.MAX_BYTES + 1);
                if (!(channel.receive(window) instanceof InetSocketAddress from)) {
                    return;
                }
                if (!accept(Step.read(rail.inbox, window.position()), from)) {
                    rail.context.gate().dropStranger();
                }
            } catch (IOException e) {
                rail.commons.socketErrors.incrementAndGet(); // the caller tries again, or gives up
            }
        }
    }

    /** Returns false for a datagram that belongs to no handshake. */
    private boolean accept(@Nullable Step step, InetSocketAddress from) throws IOException {
        if (step == null || (step.kind != Format.HELLO && step.kind != Format.PROOF) || from.getPort() == 0) {
            return false;
        }
        Caller caller = callers.get(step.call);
        if (caller == null ? step.kind != Format.HELLO : !caller.address.equals(from)) {
            return false;
        }
        try {
            if (caller == null) {
                greet(step, from);
            } else if (step.kind == Format.PROOF && caller.answer.kind == Format.CHALLENGE) {
                admit(caller, step);
            } else if (step.bytes.length >= caller.answer.bytes.length) {
                rail.send(channel, caller.answer, from);
            }
            return true;
        } catch (ProtocolException wrong) {
            callers.remove(step.call);
            rail.send(channel, new Step(Format.REFUSAL, step.call, 0, 0, new byte[0]), from);
            return false;
        }
    }

    private void greet(Step hello, InetSocketAddress from) throws IOException {
        Handshake handshake = rail.context.answer();
        Step challenge = new Step(Format.CHALLENGE, hello.call, 0, 0, handshake.accept(hello.bytes));
        if (callers.size() == Rail.MAX_CALLERS) {
            dropOldest();
        }
        Caller caller = new Caller(from, handshake, challenge);
        callers.put(hello.call, caller);
        expiry.ringBy(caller.deadlineNs);
        rail.send(channel, challenge, from);
    }

    private void admit(Caller caller, Step proof) throws IOException {
        byte[] verdict = caller.handshake.accept(proof.bytes);
        PathSocket socket = null;
        UdpPath path;
        try {
            socket = new PathSocket(rail);
            path = rail.join(socket, caller.address, proof, caller.handshake, false);
        } catch (IOException outOfDescriptors) {
            Quietly.close(socket);
            callers.remove(proof.call);
            caller.handshake.fail(Sockets.describe(outOfDescriptors), false);
            throw outOfDescriptors;
        }
        caller.answer = new Step(Format.VERDICT, proof.call, socket.port, socket.capacityBytes, verdict);
        try {
            rail.send(channel, caller.answer, caller.address);
        } finally {
            path.start(caller.handshake);
        }
    }

    private void expire() {
        while (!callers.isEmpty()) {
            long deadlineNs = callers.sequencedValues().getFirst().deadlineNs;
            if (System.nanoTime() - deadlineNs < 0) {
                expiry.ringBy(deadlineNs);
                return;
            }
            dropOldest();
        }
    }

    private void dropOldest() {
        Caller oldest = callers.sequencedValues().removeFirst();
        if (oldest.answer.kind == Format.CHALLENGE) {
            oldest.handshake.fail("no proof", true);
        }
    }
}
