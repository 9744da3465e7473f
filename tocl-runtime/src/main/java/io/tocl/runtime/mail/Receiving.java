package io.tocl.runtime.mail;

import io.tocl.Address;
import io.tocl.Envelope;
import io.tocl.Message;
import io.tocl.ToclException;
import io.tocl.Transfer;
import io.tocl.runtime.waiting.Deadline;
import io.tocl.runtime.waiting.Progress;
import io.tocl.spi.Block;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The receiving thread's part: it starts a receive, waits, and takes the result. Any thread may call. */
final class Receiving {
    private Receiving() {}

    /** Returns null if the time runs out. */
    static @Nullable Message receive(Inbox inbox, Address from, int tag, long timeoutNs) throws InterruptedException {
        Receive receive = inbox.shard.newReceive();
        if (!run(inbox, receive, from, tag, timeoutNs)) {
            return null;
        }
        Office office = inbox.shard.office;
        Block block = Objects.requireNonNull(receive.block);
        Received message = new Received(office, block, receive.length, receive.source, receive.messageTag);
        inbox.shard.recycle(receive);
        return office.leaks.track(message);
    }

    /** Runs a blocking receive that has its destination. */
    static Envelope receiveInto(Inbox inbox, Receive receive, Address from, int tag) throws InterruptedException {
        run(inbox, receive, from, tag, Deadline.FOREVER);
        if (receive.block != null) {
            unstage(inbox, receive);
        }
        Envelope envelope = receive.envelope();
        inbox.shard.recycle(receive);
        return envelope;
    }

    static Transfer<Envelope> receiveAsync(Inbox inbox, Receive receive, Address from, int tag) {
        aim(inbox, receive, from, tag);
        inbox.start(receive, false);
        return new ReceiveTransfer(inbox, receive, false);
    }

    static Transfer<Envelope> probeAsync(Inbox inbox, Address from, int tag) {
        Receive probe = new Receive(false);
        aim(inbox, probe, from, tag);
        inbox.startProbe(probe);
        return new ReceiveTransfer(inbox, probe, true);
    }

    static @Nullable Envelope probe(Inbox inbox, Address from, int tag) {
        Envelope envelope = inbox.probe(from, tag);
        if (envelope != null) {
            return envelope;
        }
        Peer peer = peerOf(inbox, from);
        inbox.shard.office.progress.poll();
        boolean lost = peer != null && peer.isLost(); // first, since its last messages come before its loss
        envelope = inbox.probe(from, tag);
        if (envelope == null && lost) {
            throw Objects.requireNonNull(peer).lost();
        }
        return envelope;
    }

    /** For the owner of confined memory: copies there what another thread had to leave in a block. */
    static void unstage(Inbox inbox, Receive receive) {
        Block block = Objects.requireNonNull(receive.block);
        receive.block = null;
        try {
            if (!receive.write(block.memory(), 0, receive.length)) {
                Handover.putBack(inbox, receive, block);
                throw Failures.arenaClosed();
            }
        } catch (IllegalStateException blockIsGone) {
            throw Failures.processClosed();
        }
        block.release();
    }

    /** Returns false if the time runs out. Then, and if it throws, the receive is no longer the caller's. */
    private static boolean run(Inbox inbox, Receive receive, Address from, int tag, long timeoutNs)
            throws InterruptedException {
        aim(inbox, receive, from, tag);
        inbox.start(receive, false);
        boolean ended;
        try {
            ended = inbox.shard.office.progress.await(receive.done, timeoutNs);
        } catch (InterruptedException e) {
            if (giveUp(inbox, receive)) {
                throw e;
            }
            Thread.currentThread().interrupt();
            ended = true;
        }
        if (!ended && giveUp(inbox, receive)) {
            return false;
        }
        ToclException failure = receive.done.failure();
        if (failure != null) {
            throw Failures.here(failure);
        }
        return true;
    }

    /** Stops a receive, or waits for its end if it is too far along. Returns whether it has taken nothing. */
    private static boolean giveUp(Inbox inbox, Receive receive) {
        if (!inbox.cancel(receive, false)) {
            Progress progress = inbox.shard.office.progress;
            progress.awaitUninterruptibly(receive.done, Deadline.FOREVER);
            if (!receive.vain) {
                return false;
            }
        }
        inbox.shard.recycle(receive);
        return true;
    }

    private static void aim(Inbox inbox, Receive receive, Address from, int tag) {
        receive.peer = peerOf(inbox, from);
        receive.setKey(from.process(), from.thread(), tag);
    }

    private static @Nullable Peer peerOf(Inbox inbox, Address from) {
        return from.process() == 0 || from.process() == inbox.address.process()
                ? null
                : inbox.shard.office.peers.get(from.process());
    }
}
