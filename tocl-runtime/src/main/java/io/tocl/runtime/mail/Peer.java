package io.tocl.runtime.mail;

import io.tocl.PeerLostException;
import io.tocl.os.Copier;
import io.tocl.runtime.events.Events;
import io.tocl.runtime.waiting.Signal;
import io.tocl.shm.ShmTransport;
import io.tocl.spi.Block;
import io.tocl.spi.Link;
import io.tocl.spi.SpinLock;
import io.tocl.spi.Transport;
import java.lang.foreign.MemorySegment;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Another process, whichever link leads there: the lock around its {@link Uplink}, and its fate. Any thread may call.
 */
final class Peer {
    final long process;
    /** Set once it is lost. */
    final Signal ended = new Signal();

    private final Office office;
    final SpinLock lock = new SpinLock();
    /** Null once it is lost, so that what stays of a dead process is small. */
    private @Nullable Uplink uplink;

    private volatile @Nullable Downlink downlink;

    private volatile @Nullable String loss;
    private long finalCredit;
    volatile boolean sharesMemory;

    Peer(Office office, long process) {
        this.office = office;
        this.process = process;
    }

    static PeerLostException lost(long process, String how) {
        return new PeerLostException("process " + Long.toHexString(process) + ' ' + how);
    }

    void open(long host, Transport transport, Map<String, String> contact) {
        lock.lock();
        try {
            Downlink listener = new Downlink(office, this, host);
            downlink = listener;
            // Only within a host does another processor read what is written to the link.
            Copier copier = new Copier(office.settings.nativeCalls() && host == office.self.host());
            uplink = new Uplink(process, transport.open(process, contact, listener), copier);
            sharesMemory = transport instanceof ShmTransport;
        } finally {
            lock.unlock();
        }
        Events.connection(process, Events.NO_RAIL, true, sharesMemory ? "shared memory" : "rails");
    }

    /** Makes it one that was gone before there was a link. */
    void bury(String how) {
        loss = how;
        ended.set();
    }

    boolean isLost() {
        return loss != null;
    }

    /** Tells whether it is lost, and had confirmed all of a trail before. Takes no lock. */
    boolean isDoneWith(Trail trail) {
        return loss != null && trail.mark <= finalCredit;
    }

    PeerLostException lost() {
        return lost(process, String.valueOf(loss));
    }

    @Nullable
    Link link() {
        lock.lock();
        try {
            return uplink == null ? null : uplink.link();
        } finally {
            lock.unlock();
        }
    }

    /** Adds what has gone to it, unless it is lost. */
    void count(Map<String, Long> counters) {
        String prefix = "peer." + Long.toHexString(process) + '.';
        lock.lock();
        try {
            if (uplink != null) {
                uplink.count(prefix, counters);
                counters.put(prefix + "shares.memory", sharesMemory ? 1L : 0L);
            }
        } finally {
            lock.unlock();
        }
    }

    /** Sends at once if nothing stands in the way. */
    boolean trySend(Trail trail, long source, long target, int tag, MemorySegment data) {
        lock.lock();
        try {
            return uplink != null && uplink.trySend(trail, source, target, tag, data);
        } finally {
            lock.unlock();
        }
    }

    boolean trySend(Trail trail, long source, long target, int tag, byte[] data) {
        lock.lock();
        try {
            return uplink != null && uplink.trySend(trail, source, target, tag, data);
        } finally {
            lock.unlock();
        }
    }

    boolean tryGive(Trail trail, long source, long target, int tag, Block block, long length) {
        lock.lock();
        try {
            return uplink != null && uplink.tryGive(trail, source, target, tag, block, length);
        } finally {
            lock.unlock();
        }
    }

    void submit(Send send) {
        lock.lock();
        try {
            if (uplink == null) {
                send.fail(lost());
            } else if (uplink.isClosing()) {
                send.fail(Failures.processClosed());
            } else {
                uplink.submit(send);
            }
        } finally {
            lock.unlock();
        }
    }

    boolean withdraw(Send send) {
        lock.lock();
        try {
            return uplink != null && !send.done.isSet() && uplink.withdraw(send);
        } finally {
            lock.unlock();
        }
    }

    /** Asks the peer to confirm what a mailbox has sent so far, and returns the mark that then will be credited. */
    long askForCredit(Trail trail) {
        lock.lock();
        try {
            if (uplink != null) {
                uplink.askForCredit(trail.mark);
            }
            return trail.mark;
        } finally {
            lock.unlock();
        }
    }

    boolean isCredited(long mark) {
        lock.lock();
        try {
            return mark <= (uplink == null ? finalCredit : uplink.credited());
        } finally {
            lock.unlock();
        }
    }

    /** Waits until {@code mark} is credited or the peer is lost. Returns false if the time runs out. */
    boolean awaitCredit(long mark, long timeoutNs) throws InterruptedException {
        Signal signal = new Signal();
        Uplink watched;
        lock.lock();
        try {
            watched = uplink;
            if (watched == null || mark <= watched.credited()) {
                return true;
            }
            watched.watch(mark, signal);
        } finally {
            lock.unlock();
        }
        try {
            return office.progress.await(signal, timeoutNs);
        } finally {
            lock.lock();
            watched.unwatch(signal);
            lock.unlock();
        }
    }

    /** For the polling thread: a mailbox that was full has room again. */
    void resume(long target) {
        send(new Control(Control.RESUME, target, 0));
    }

    /** Confirms what was received and closes the link. {@link #ended} follows. */
    void leave() {
        Downlink listener = downlink;
        if (listener != null) {
            listener.leave();
        }
    }

    void send(Control control) {
        lock.lock();
        try {
            if (uplink != null) {
                uplink.send(control);
            }
        } finally {
            lock.unlock();
        }
    }

    void giveCredit(long received, boolean last) {
        lock.lock();
        try {
            if (uplink != null) {
                uplink.giveCredit(received, last);
            }
        } finally {
            lock.unlock();
        }
    }

    void onControl(int kind, long word) {
        lock.lock();
        try {
            if (uplink != null) {
                uplink.onControl(kind, word);
            }
        } finally {
            lock.unlock();
        }
    }

    void onRoom() {
        lock.lock();
        try {
            if (uplink != null) {
                uplink.advance();
            }
        } finally {
            lock.unlock();
        }
    }

    void onLost(String how) {
        lock.lock();
        try {
            Uplink last = uplink;
            if (last == null) {
                return;
            }
            uplink = null;
            downlink = null;
            finalCredit = last.credited();
            loss = how;
            last.onLost(how);
        } finally {
            lock.unlock();
        }
        // A receive that starts from now on sees the loss by itself.
        office.mailboxes.forEach(mailbox -> mailbox.inbox.onLost(this));
        Events.connection(process, Events.NO_RAIL, false, how);
        office.notices.onLost(this);
        ended.set();
    }
}
