package io.tocl.shm;

import io.tocl.os.Alarm;
import io.tocl.os.Log;
import io.tocl.os.Mapping;
import io.tocl.os.PrivateFiles;
import io.tocl.os.Quietly;
import io.tocl.os.Source;
import io.tocl.spi.Block;
import io.tocl.spi.Link;
import io.tocl.spi.LinkListener;
import io.tocl.spi.Outgoing;
import io.tocl.spi.SpinLock;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The link to one process of this host: a ring and a socket in each direction. Only the polling thread reads, so a
 * message in the ring or a loan comes in without the link's lock.
 */
final class ShmLink extends Source implements Link {
    private static final long RETRY_NS = 20_000_000;
    private static final String GONE = "has left or died";

    private final Host host;
    private final long peer;
    private final LinkListener listener;
    private final SpinLock lock;
    private final Runnable onEnded;
    private final Outlet outlet;
    private final Chunks chunks;
    private final Sends sends;
    private final Receives receives;
    private final Alarm retry;
    private final long giveUpNs;

    /** Whether something besides the incoming ring needs a poll. Written under the lock. */
    private volatile boolean busy;
    /** Set once the other side is known to have gone. The link ends when its ring is empty. */
    private volatile @Nullable String ending;

    private boolean closing;
    private boolean warned;

    // Only the polling thread touches these.
    private final ByteBuffer bells = ByteBuffer.allocate(64);
    private @Nullable SocketChannel caller;
    private @Nullable Inlet inlet;
    private boolean ended;

    ShmLink(Host host, long peer, LinkListener listener, long timeoutNs, Runnable onEnded) {
        super(false);
        this.host = host;
        this.peer = peer;
        this.listener = listener;
        this.onEnded = onEnded;
        lock = listener.lock();
        outlet = new Outlet(host, peer, this::demandPoll);
        chunks = new Chunks(host, peer, outlet, lock);
        sends = new Sends(host, outlet, chunks);
        receives = new Receives(host, peer, outlet, listener);
        retry = host.poller().alarm(this::connect);
        giveUpNs = System.nanoTime() + Math.min(timeoutNs, Long.MAX_VALUE / 2);
    }

    @Override
    public int wholeLimit() {
        return chunks.takesWhole() ? host.inlineBytes() : Math.min(host.inlineBytes(), Outlet.MAX_PAYLOAD_BYTES);
    }

    @Override
    public long claim(int length) {
        return length <= Outlet.MAX_PAYLOAD_BYTES ? outlet.claimMessage(length) : outlet.claimMessage(length, chunks);
    }

    @Override
    public MemorySegment buffer() {
        return outlet.messageMemory();
    }

    @Override
    public void commit(long source, long target, int tag) {
        outlet.commitMessage(source, target, tag);
    }

    @Override
    public boolean canGive(Block block) {
        if (block instanceof Share share) {
            return share.isOwnedBy(host.files().self());
        }
        return block instanceof Region.Buffer buffer
                && buffer.region().self == host.files().self()
                && host.regions().keepFor(buffer.region(), peer);
    }

    @Override
    public boolean give(long source, long target, int tag, Block block, long length) {
        if (block instanceof Share share) {
            return giveShare(source, target, tag, share, length);
        }
        long at = outlet.claim(4 * Long.BYTES);
        if (at < 0 || !(block instanceof Region.Buffer buffer)) {
            return false;
        }
        buffer.region().holders.address(buffer.index(), peer);
        Words.set(outlet.memory(), at, buffer.region().owner);
        Words.set(outlet.memory(), at + 8, buffer.region().id);
        Words.set(outlet.memory(), at + 16, buffer.index());
        Words.set(outlet.memory(), at + 24, length);
        outlet.commit(Kind.LOAN, source, target, tag);
        return true;
    }

    @Override
    public boolean offer(Outgoing message, boolean push) {
        return sends.offer(message, push);
    }

    @Override
    public boolean withdraw(Outgoing message) {
        return sends.withdraw(message);
    }

    @Override
    public void close() {
        closing = true;
        demandPoll();
    }

    /** Makes the outgoing ring and calls the other side, or arranges to try again. Any thread may call. */
    void connect() {
        lock.lock();
        try {
            if (ending == null && tryCreateRing()) {
                watch(outlet.call());
            }
        } catch (IOException e) {
            if (System.nanoTime() - giveUpNs > 0) {
                endSoon("cannot be reached at " + host.files().socket(peer) + " within tocl.peer.timeout");
            } else {
                retryIfAlive();
            }
        } finally {
            lock.unlock();
        }
    }

    /** For the polling thread: the other side has called, so its ring exists. */
    void accept(SocketChannel socket) throws IOException {
        if (ended || caller != null) {
            socket.close();
            return;
        }
        caller = socket;
        watch(socket);
        try {
            attach();
        } catch (RuntimeException e) {
            fail(e);
        }
    }

    @Override
    protected boolean poll() {
        boolean worked = inlet != null && inlet.read(ending != null);
        if (busy) {
            worked |= advance();
        }
        if (!worked && ending != null && !ended) {
            finish(ending);
        }
        return worked;
    }

    @Override
    protected boolean arm() {
        if (ended) {
            return true;
        }
        lock.lock();
        try {
            boolean blocked = outlet.isWaiting();
            return ending == null
                    && !receives.hasWork()
                    && (blocked || !sends.hasWork())
                    && outlet.announceSleep()
                    && !(closing && outlet.isSettled())
                    && (inlet == null || inlet.announceSleep());
        } finally {
            lock.unlock();
        }
    }

    @Override
    protected void fail(RuntimeException cause) {
        end(host.files().isAlive(peer) ? "was dropped, because " + cause.getMessage() : GONE);
    }

    /** For the polling thread: ends the link now. */
    void end(String how) {
        if (ended) {
            return;
        }
        ended = true;
        lock.lock();
        try {
            ending = how;
            retry.cancel();
            sends.close(how);
            chunks.close();
            receives.close();
            outlet.close();
            Quietly.close(caller);
            if (inlet != null) {
                inlet.close();
                inlet = null;
            }
            listener.onLost(how);
        } finally {
            lock.unlock();
        }
        onEnded.run();
    }

    private boolean giveShare(long source, long target, int tag, Share share, long length) {
        long at = outlet.claim(Share.RECORD_BYTES);
        if (at >= 0) {
            share.address(peer, length, outlet.memory(), at);
            outlet.commit(Kind.SHARE, source, target, tag);
        }
        return at >= 0;
    }

    private void readLocked(RingReader record) {
        int kind = record.kind();
        lock.lock();
        try {
            switch (kind) {
                case Kind.OFFER -> receives.onOffer(record);
                case Kind.PULL, Kind.READ, Kind.LANDED, Kind.REFUSED ->
                    sends.onAnswer(kind, record.source(), record.tag());
                case Kind.PUSH, Kind.CHUNK, Kind.INLINE_CHUNK, Kind.ZERO_BUFFER, Kind.VALID, Kind.WITHDRAWN ->
                    receives.onData(record);
                case Kind.STAGED -> receives.onStaged(record);
                case Kind.STAGE_GONE -> receives.dropStage();
                default -> throw new IllegalStateException("it sent a record of the unknown kind " + kind);
            }
            if (sends.hasWork() || receives.hasWork()) {
                busy = true;
            }
        } finally {
            lock.unlock();
        }
    }

    private boolean advance() {
        lock.lock();
        try {
            if (ending != null) {
                return false;
            }
            boolean worked = outlet.resume();
            if (worked) {
                listener.onRoom();
            }
            worked |= sends.advance();
            worked |= receives.advance();
            if (closing && outlet.isSettled()) {
                ending = GONE;
            }
            busy = closing || outlet.isWaiting() || sends.hasWork() || receives.hasWork();
            return worked;
        } finally {
            lock.unlock();
        }
    }

    /** Ends the link, unless the other side has left a ring that was never read. */
    private void finish(String how) {
        if (inlet != null || !attach()) {
            end(how);
        }
    }

    private boolean attach() {
        if (inlet != null) {
            return false;
        }
        Path file = host.files().ring(peer, host.files().self());
        try {
            inlet = new Inlet(host, peer, Mapping.open(file), listener, outlet, this::readLocked);
        } catch (NoSuchFileException gone) {
            endSoon(GONE);
            return false;
        } catch (IOException e) {
            throw new IllegalStateException("its ring cannot be mapped: " + e, e);
        }
        PrivateFiles.tryDelete(file); // so that the memory goes with the last of the two processes, however they end
        inlet.ringBell(); // it may be waiting for this in order to leave
        host.poller().heat(this);
        return true;
    }

    private boolean tryCreateRing() {
        try {
            outlet.createRing();
            return true;
        } catch (IOException e) {
            if (!warned) {
                warned = true;
                Log.warn("messages to process " + Long.toHexString(peer) + " wait for room in "
                        + host.files().folder() + " (" + e.getMessage() + "); make room there, or set tocl.shm.dir");
            }
            retryIfAlive();
            return false;
        }
    }

    private void retryIfAlive() {
        if (host.files().isAlive(peer)) {
            retry.ringIn(RETRY_NS);
        } else {
            endSoon(GONE);
        }
    }

    private void watch(SocketChannel socket) throws IOException {
        host.poller().watch(socket, SelectionKey.OP_READ, () -> onReadable(socket));
        host.poller().heat(this);
    }

    private void onReadable(SocketChannel socket) {
        try {
            if (socket.read(bells.clear()) >= 0) {
                host.poller().heat(this);
                return;
            }
        } catch (IOException reset) {
            // The same as the end of the stream.
        }
        Quietly.close(socket);
        endSoon(GONE);
    }

    private void endSoon(String how) {
        ending = how;
        host.poller().heat(this);
    }

    private void demandPoll() {
        if (!busy) {
            busy = true;
        }
        host.poller().heat(this);
    }
}
