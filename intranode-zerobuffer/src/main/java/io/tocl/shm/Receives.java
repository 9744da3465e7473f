package io.tocl.shm;

import io.tocl.os.CrossSpace;
import io.tocl.os.Log;
import io.tocl.os.Mapping;
import io.tocl.os.PrivateFiles;
import io.tocl.spi.Incoming;
import io.tocl.spi.Landing;
import io.tocl.spi.Link;
import io.tocl.spi.LinkListener;
import io.tocl.spi.LongMap;
import io.tocl.spi.Span;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The offers that one link has received, from the envelope to the landing, and the other side's stage. The link's lock
 * guards it.
 */
final class Receives {
    /** Each piece of the destination costs a system call. */
    private static final int MIN_DIRECT_PIECE_BYTES = 32 * 1024;

    private final Host host;
    private final long peer;
    private final Outlet outlet;
    private final LinkListener listener;
    private final LongMap<Receive> open = new LongMap<>();
    private final Queue<Receive> reading = new ArrayDeque<>();
    private @Nullable Mapping stage;
    private @Nullable CrossSpace space;
    private boolean directReads;
    private long pid;

    private final class Receive implements Incoming {
        final long ticket;
        final long length;

        @Nullable
        Landing landing;

        @Nullable
        Span into;

        @Nullable
        ZeroBuffer zeroBuffer;

        long placedBytes;
        boolean pushDropped;

        Receive(long ticket, long length) {
            this.ticket = ticket;
            this.length = length;
        }

        @Override
        public void pull(Span destination) {
            listener.lock().lock();
            try {
                if (open.get(ticket) != null) {
                    into = destination;
                    int flags = directReads && into.isDirect(MIN_DIRECT_PIECE_BYTES) ? Kind.ZERO_BUFFER_WELCOME : 0;
                    outlet.note(Kind.PULL, ticket, pushDropped ? flags | Kind.PUSH_DROPPED : flags);
                }
            } finally {
                listener.lock().unlock();
            }
        }

        @Override
        public void refuse() {
            listener.lock().lock();
            try {
                if (open.remove(ticket) != null) {
                    outlet.note(Kind.REFUSED, ticket, 0);
                }
            } finally {
                listener.lock().unlock();
            }
        }

        Span destination() {
            if (into == null) {
                throw new IllegalStateException("it sent data that was not pulled");
            }
            return into;
        }

        /** Forgets the offer, and returns who is to be told. */
        Landing end() {
            open.remove(ticket);
            if (zeroBuffer != null) {
                reading.remove(this);
            }
            return Objects.requireNonNull(landing);
        }
    }

    Receives(Host host, long peer, Outlet outlet, LinkListener listener) {
        this.host = host;
        this.peer = peer;
        this.outlet = outlet;
        this.listener = listener;
        directReads = host.directReads();
    }

    void onOffer(RingReader record) {
        Receive receive = new Receive(record.word(0), record.word(1));
        boolean confirmed = record.word(2) != 0;
        if (receive.length < 0 || open.get(receive.ticket) != null) {
            throw new IllegalStateException("it made an impossible offer");
        }
        open.put(receive.ticket, receive);
        receive.landing =
                listener.onOffer(record.source(), record.target(), record.tag(), receive.length, confirmed, receive);
    }

    /** Takes a record that follows an offer. */
    void onData(RingReader record) {
        Receive receive = open.get(record.source());
        if (receive == null) {
            return; // it crossed a refusal
        }
        switch (record.kind()) {
            case Kind.PUSH -> {
                receive.pushDropped |= receive.into == null;
                if (!receive.pushDropped) {
                    place(receive, stage(), record.target(), record.tag());
                }
            }
            case Kind.CHUNK -> place(receive, stage(), record.target(), record.tag());
            case Kind.INLINE_CHUNK -> place(receive, record.memory(), record.payloadOffset(), record.payloadBytes());
            case Kind.ZERO_BUFFER -> {
                if (!receive.destination().isDirect(MIN_DIRECT_PIECE_BYTES) || receive.zeroBuffer != null) {
                    throw new IllegalStateException("it sent a zero buffer that was not asked for");
                }
                probe(record.memory());
                receive.zeroBuffer = new ZeroBuffer(record, receive.length);
                reading.add(receive);
            }
            case Kind.VALID -> {
                if (receive.zeroBuffer == null || !receive.zeroBuffer.isRead()) {
                    throw new IllegalStateException("it vouched for data that was not read");
                }
                land(receive);
            }
            default -> receive.end().withdrawn();
        }
    }

    /** Hands on a whole message that lies in the stage. */
    void onStaged(RingReader record) {
        long offset = record.word(0);
        long length = record.word(1);
        if (length < 0 || length > Link.MAX_WHOLE_BYTES || offset < 0 || offset > Stage.BYTES - length) {
            throw new IllegalStateException("it sent a message that lies outside its stage");
        }
        listener.onMessage(record.source(), record.target(), record.tag(), stage(), offset, (int) length);
    }

    boolean hasWork() {
        return !reading.isEmpty();
    }

    /** Reads one slice of a zero buffer, and tells whether there was one. */
    boolean advance() {
        Receive receive = reading.poll();
        if (receive == null) {
            return false;
        }
        ZeroBuffer list = Objects.requireNonNull(receive.zeroBuffer);
        long bytes;
        try {
            bytes = space == null ? -1 : list.readSlice(space, pid, receive.destination(), receive.length);
        } catch (IllegalStateException e) {
            spoil(receive, e);
            return true;
        }
        if (bytes < 0) {
            receive.zeroBuffer = null;
            outlet.note(Kind.PULL, receive.ticket, 0);
            return true;
        }
        Host.add(host.directBytes(), bytes);
        if (list.isRead()) {
            outlet.note(Kind.READ, receive.ticket, 0);
        } else {
            reading.add(receive);
        }
        return true;
    }

    void close() {
        reading.clear();
        var ended = open.values();
        for (Receive receive : ended) {
            open.remove(receive.ticket); // all first, since a receive that is freed looks for another offer
        }
        for (Receive receive : ended) {
            if (receive.landing != null) {
                receive.landing.lost();
            }
        }
        dropStage();
    }

    void dropStage() {
        if (stage != null) {
            stage.close();
            stage = null;
        }
    }

    private void place(Receive receive, MemorySegment from, long offset, int bytes) {
        if (bytes < 0
                || bytes > receive.length - receive.placedBytes
                || offset < 0
                || offset > from.byteSize() - bytes) {
            throw new IllegalStateException("it sent a chunk that is out of range");
        }
        try {
            receive.destination().write(receive.placedBytes, from, offset, bytes);
        } catch (IllegalStateException e) {
            spoil(receive, e);
            return;
        }
        Host.add(host.copiedBytes(), bytes);
        receive.placedBytes += bytes;
        if (receive.placedBytes == receive.length) {
            land(receive);
        }
    }

    private void land(Receive receive) {
        outlet.note(Kind.LANDED, receive.ticket, 0);
        receive.end().landed();
    }

    private void spoil(Receive receive, IllegalStateException cause) {
        if (receive.destination().isAlive()) {
            throw cause;
        }
        outlet.note(Kind.REFUSED, receive.ticket, 0);
        receive.end().spoiled();
    }

    private MemorySegment stage() {
        if (stage == null) {
            Path file = host.files().stage(peer, host.files().self());
            try {
                stage = Mapping.open(file);
            } catch (IOException e) {
                throw new IllegalStateException("its stage cannot be mapped: " + e, e);
            }
            PrivateFiles.tryDelete(file);
            Words.setRelease(stage.memory(), Stage.MAPPED, 1);
        }
        return stage.memory();
    }

    /** Finds out once whether the call is allowed, and whether the sender's pid means the sender here too. */
    private void probe(MemorySegment ring) {
        if (space != null || !directReads) {
            return;
        }
        pid = Words.get(ring, Ring.PID);
        long address = Words.get(ring, Ring.ADDRESS);
        CrossSpace attempt = new CrossSpace();
        MemorySegment word = Arena.ofAuto().allocate(Long.BYTES, Long.BYTES);
        attempt.gather(address + Ring.PROCESS, Long.BYTES);
        // At this process's own address of the ring, a pid from another namespace could pass by chance.
        directReads = address != ring.address() && attempt.read(pid, word) && Words.get(word, 0) == peer;
        if (directReads) {
            space = attempt;
        } else {
            Log.warn("process_vm_readv cannot read process " + Long.toHexString(peer)
                    + ", so its large messages are copied through shared memory");
        }
    }
}
