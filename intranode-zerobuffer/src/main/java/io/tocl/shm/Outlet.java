package io.tocl.shm;

import io.tocl.os.Mapping;
import io.tocl.os.PrivateFiles;
import io.tocl.os.Quietly;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** All that one link writes: its ring, and the doorbell of the other side. The link's lock guards it. */
final class Outlet {
    static final int RING_BYTES = 64 * 1024;
    static final int MAX_PAYLOAD_BYTES = RING_BYTES / 4;

    private static final int FILE_BYTES = Ring.RECORDS + RING_BYTES;

    /** A record without a payload. */
    private record Note(int kind, long ticket, int tag) {}

    private final Host host;
    private final long peer;
    private final Runnable onWaiting;
    private final ByteBuffer bell = ByteBuffer.allocate(1);
    /** The notes that found the ring full: at most two for each open offer. Nothing overtakes them. */
    private final Queue<Note> notes = new ArrayDeque<>();

    private @Nullable Mapping mapping;
    private @Nullable RingWriter ring;
    private @Nullable SocketChannel socket;
    private MemorySegment memory = MemorySegment.NULL;
    /** Made when it is first needed. Its messages go before the notes. */
    private @Nullable Overflow overflow;
    /** Where the last claim for a message was made, unless in the ring. */
    private @Nullable Detour claimedIn;

    private long headAtRefusal;
    private boolean refused;

    /** {@code onWaiting} runs when something has found no room. */
    Outlet(Host host, long peer, Runnable onWaiting) {
        this.host = host;
        this.peer = peer;
        this.onWaiting = onWaiting;
    }

    /** Makes the ring, unless it exists. Until then there is no room. */
    void createRing() throws IOException {
        if (ring == null) {
            mapping = Mapping.create(file(), FILE_BYTES);
            host.budget().takeForRing(FILE_BYTES);
            memory = mapping.memory();
            ring = new RingWriter(
                    memory, host.files().self(), ProcessHandle.current().pid());
            headAtRefusal = -1;
        }
    }

    /** Tells the other side that the ring exists. */
    SocketChannel call() throws IOException {
        socket = Sockets.call(host.files().socket(peer), host.id(), host.files().self());
        return socket;
    }

    MemorySegment memory() {
        return memory;
    }

    /** Returns where the payload goes, or -1. */
    long claim(int payloadBytes) {
        return isClear() || writeWaiting() ? claimInRing(payloadBytes) : -1;
    }

    /** Returns where in {@link #messageMemory} a whole message goes, or -1. */
    long claimMessage(int payloadBytes) {
        long at = claim(payloadBytes);
        claimedIn = null;
        return at >= 0 ? at : claimInOverflow(payloadBytes);
    }

    /** Like {@link #claimMessage(int)}, outside the ring. */
    long claimMessage(int payloadBytes, Detour in) {
        claimedIn = in;
        return in.claim(payloadBytes);
    }

    MemorySegment messageMemory() {
        return claimedIn == null ? memory : claimedIn.memory();
    }

    void commitMessage(long source, long target, int tag) {
        if (claimedIn == null) {
            commit(Kind.MESSAGE, source, target, tag);
        } else {
            claimedIn.commit(source, target, tag);
        }
    }

    void commit(int kind, long source, long target, int tag) {
        if (ring != null && ring.commit(kind, source, target, tag)) {
            ringBell();
        }
    }

    /** Sends a record without a payload, now or when there is room. */
    void note(int kind, long ticket, int tag) {
        if (claim(0) >= 0) {
            commit(kind, ticket, 0, tag);
        } else {
            notes.add(new Note(kind, ticket, tag));
        }
    }

    /** Notes that something waits for the reader to get past {@code head}. */
    void awaitReader(long head) {
        headAtRefusal = head;
        refused = true;
        onWaiting.run();
    }

    /** Tells whether something waits for the reader. */
    boolean isWaiting() {
        return refused;
    }

    /** Ends the wait if the reader has moved since, and tells whether it did. */
    boolean resume() {
        if (!refused || head() == headAtRefusal) {
            return false;
        }
        refused = false;
        return writeWaiting();
    }

    /** Asks for the doorbell if something waits. Returns false if it need not wait any more. */
    boolean announceSleep() {
        if (!refused || ring == null) {
            return true;
        }
        ring.announceSleep();
        return head() == headAtRefusal;
    }

    long head() {
        return ring == null ? 0 : ring.head();
    }

    long tail() {
        RingWriter writer = ring;
        return writer == null ? 0 : writer.tail();
    }

    /** Tells whether the other side could read all that was sent, even if this side ended now. */
    boolean isSettled() {
        return isClear() && ring != null && ring.isAttached();
    }

    void ringBell() {
        try {
            if (socket != null) {
                socket.write(bell.clear()); // if its buffer is full, the bell is ringing already
            }
        } catch (IOException gone) {
            // Reading from the socket reports that.
        }
    }

    void close() {
        Quietly.close(socket);
        notes.clear();
        ring = null;
        if (overflow != null) {
            overflow.close();
            overflow = null;
        }
        if (mapping != null) {
            mapping.close();
            mapping = null;
            PrivateFiles.tryDelete(file());
            host.budget().returnFromLink(FILE_BYTES);
        }
    }

    private long claimInRing(int payloadBytes) {
        if (ring == null) {
            awaitReader(0);
            return -1;
        }
        long at = ring.claim(payloadBytes);
        if (at < 0) {
            awaitReader(ring.knownHead());
        }
        return at;
    }

    private long claimInOverflow(int payloadBytes) {
        // A platform thread does better to wait: it spins, and the reader has less to catch up on.
        if (payloadBytes > Overflow.MAX_PAYLOAD_BYTES
                || ring == null
                || !notes.isEmpty()
                || !Thread.currentThread().isVirtual()) {
            return -1;
        }
        overflow = overflow == null ? new Overflow() : overflow;
        return claimMessage(payloadBytes, overflow);
    }

    private boolean isClear() {
        return notes.isEmpty() && (overflow == null || overflow.isEmpty());
    }

    private boolean writeWaiting() {
        if (overflow != null && ring != null) {
            if (overflow.moveTo(ring)) {
                ringBell();
            }
            if (!overflow.isEmpty()) {
                awaitReader(ring.knownHead());
                return false;
            }
        }
        while (!notes.isEmpty() && claimInRing(0) >= 0) {
            Note note = notes.remove();
            commit(note.kind, note.ticket, 0, note.tag);
        }
        return notes.isEmpty();
    }

    private Path file() {
        return host.files().ring(host.files().self(), peer);
    }
}
