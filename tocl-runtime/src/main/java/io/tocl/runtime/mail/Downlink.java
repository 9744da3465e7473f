package io.tocl.runtime.mail;

import io.tocl.Address;
import io.tocl.os.Alarm;
import io.tocl.spi.Batch;
import io.tocl.spi.Block;
import io.tocl.spi.Incoming;
import io.tocl.spi.Landing;
import io.tocl.spi.Link;
import io.tocl.spi.LinkListener;
import io.tocl.spi.SpinLock;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** Everything that comes in from one peer, and the credit that it earns. Only the polling thread calls. */
final class Downlink implements LinkListener {
    /** Credit that is not urgent waits this long for more. */
    private static final long CREDIT_DELAY_NS = 2_000_000;

    private static final int CACHED_ADDRESSES = 256;

    /** Told nothing, since its offer is refused. */
    private static final class Refused implements Landing {
        @Override
        public void landed() {
            throw new IllegalStateException("an offer has landed that was not pulled");
        }

        @Override
        public void withdrawn() {}

        @Override
        public void spoiled() {}
    }

    private final Office office;
    private final Peer peer;
    private final long host;
    private final Alarm creditAlarm;
    /** So that a message from a known mailbox makes no garbage. */
    private final @Nullable Address[] sources = new Address[CACHED_ADDRESSES];

    private long received;
    private long creditGiven;
    private volatile boolean leaving;

    Downlink(Office office, Peer peer, long host) {
        this.office = office;
        this.peer = peer;
        this.host = host;
        creditAlarm = office.poller.alarm(this::giveCredit);
    }

    /** For any thread: has the last credit given, and the link closed after it. */
    void leave() {
        leaving = true;
        creditAlarm.ringIn(0);
    }

    @Override
    public SpinLock lock() {
        return peer.lock;
    }

    @Override
    public void onMessage(long source, long target, int tag, MemorySegment buffer, long offset, int length) {
        if (source == 0) {
            onControl(tag, buffer, offset, length);
            return;
        }
        Inbox inbox = inbox(target, tag);
        Inbox.Verdict verdict =
                inbox == null ? Inbox.Verdict.CLOSED : inbox.deliver(address(source), tag, buffer, offset, length);
        account(verdict, inbox, source, target, length);
    }

    @Override
    public void onBatch(long source, long target, MemorySegment buffer, Batch batch) {
        long cost = 0;
        int tags = 0;
        for (int i = 0; i < batch.size(); i++) {
            cost += Uplink.cost(batch.length(i));
            tags |= batch.tag(i);
        }
        Inbox inbox = source == 0 || tags < 0 ? null : office.mailboxes.inbox(target);
        if (inbox != null && inbox.deliverToDrain(address(source), buffer, batch)) {
            earn(cost);
        } else {
            LinkListener.super.onBatch(source, target, buffer, batch);
        }
    }

    @Override
    public void onBlock(long source, long target, int tag, Block block, long length) {
        Inbox inbox = inbox(target, tag);
        Inbox.Verdict verdict =
                inbox == null ? Inbox.Verdict.CLOSED : inbox.deliver(address(source), tag, block, length);
        if (verdict == Inbox.Verdict.CLOSED) {
            block.release();
        }
        account(verdict, inbox, source, target, length);
    }

    @Override
    public Landing onOffer(long source, long target, int tag, long length, boolean confirmed, Incoming data) {
        Inbox inbox = inbox(target, tag);
        if (inbox == null) {
            data.refuse();
            return new Refused();
        }
        Offer offer = new Offer(inbox, address(source), tag, length, confirmed, data);
        inbox.place(offer.arrival);
        return offer;
    }

    @Override
    public void onRoom() {
        peer.onRoom();
    }

    @Override
    public void onLost(String how) {
        creditAlarm.cancel();
        peer.onLost(how);
    }

    private void onControl(int kind, MemorySegment buffer, long offset, int length) {
        if (length != Link.CONTROL_BYTES) {
            throw new IllegalStateException("it sent a control message of " + length + " bytes");
        }
        long first = Control.word(buffer, offset, 0);
        if (kind == Control.FLUSH) {
            giveCredit();
        } else if (kind == Control.BOUNCE) {
            ThreadMailbox sender = office.mailboxes.find(first);
            if (sender != null) {
                sender.outbox.addLoss(Failures.noSuchMailbox(address(Control.word(buffer, offset, 1))));
            }
        } else if (kind == Control.WATCH) {
            office.notices.onAsked(peer, first);
        } else if (kind == Control.ENDED) {
            office.notices.onEnded(peer.process, first);
        } else {
            peer.onControl(kind, first);
        }
    }

    private void account(Inbox.Verdict verdict, @Nullable Inbox inbox, long source, long target, long length) {
        if (verdict == Inbox.Verdict.CLOSED) {
            peer.send(new Control(Control.BOUNCE, source, target));
        } else if (verdict == Inbox.Verdict.FULL && inbox != null && inbox.pause(peer)) {
            peer.send(new Control(Control.PAUSE, target, 0));
        }
        earn(Uplink.cost(length));
    }

    private void earn(long cost) {
        received += cost;
        if (received - creditGiven >= Uplink.WINDOW_BYTES / 4) {
            giveCredit();
        } else if (!creditAlarm.isSet()) {
            creditAlarm.ringIn(CREDIT_DELAY_NS);
        }
    }

    private void giveCredit() {
        creditGiven = received;
        peer.giveCredit(received, leaving);
    }

    private @Nullable Inbox inbox(long target, int tag) {
        if (tag < 0) {
            throw new IllegalStateException("it sent a message with the tag " + tag);
        }
        return office.mailboxes.inbox(target);
    }

    private Address address(long thread) {
        int slot = (int) thread & (CACHED_ADDRESSES - 1);
        Address address = sources[slot];
        if (address == null || address.thread() != thread) {
            address = new Address(host, peer.process, thread);
            sources[slot] = address;
        }
        return address;
    }
}
