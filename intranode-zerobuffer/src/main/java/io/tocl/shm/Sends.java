package io.tocl.shm;

import io.tocl.os.Alarm;
import io.tocl.os.CrossSpace;
import io.tocl.spi.LongMap;
import io.tocl.spi.Outgoing;
import io.tocl.spi.Span;
import io.tocl.spi.SpinLock;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The offers that one link has made, from the envelope to the landing. The link's lock guards it.
 *
 * <p>A pulled message goes in chunks if a thread is waiting for it anyway: two processors that copy at once through
 * their caches are faster than one in {@code process_vm_readv}. If the sender has other work, the receiver reads the
 * message by itself.
 */
final class Sends {
    private static final int MIN_CHUNK_BYTES = 16 * 1024;
    private static final int MAX_CHUNK_BYTES = 128 * 1024;
    private static final int MIN_DIRECT_PIECE_BYTES = 4096;

    /** A stage is given back when it has not been used between two looks, this far apart. */
    private static final long STAGE_IDLE_NS = 1_000_000_000;

    private enum Step {
        OFFERED,
        COPYING,
        DESCRIBING,
        BEING_READ,
        SENT
    }

    private static final class Send {
        final Outgoing message;
        final long ticket;
        Step step = Step.OFFERED;
        long sentBytes;

        Send(Outgoing message, long ticket) {
            this.message = message;
            this.ticket = ticket;
        }
    }

    private final Host host;
    private final long peer;
    private final Outlet outlet;
    private final LongMap<Send> open = new LongMap<>();
    /** Those with something to write. They take turns, so that a huge one holds up no other. */
    private final Queue<Send> pulled = new ArrayDeque<>();

    private final Alarm stageReview;
    private @Nullable Stage stage;
    private long tickets;

    Sends(Host host, long peer, Outlet outlet, SpinLock lock) {
        this.host = host;
        this.peer = peer;
        this.outlet = outlet;
        stageReview = host.poller().alarm(() -> reviewStage(lock));
    }

    boolean offer(Outgoing message) {
        long at = outlet.claim(3 * Long.BYTES);
        if (at < 0) {
            return false;
        }
        long ticket = ++tickets;
        Words.set(outlet.memory(), at, ticket);
        Words.set(outlet.memory(), at + 8, message.data().length());
        Words.set(outlet.memory(), at + 16, message.isConfirmed() ? 1 : 0);
        outlet.commit(Kind.OFFER, message.source(), message.target(), message.tag());
        message.setTicket(ticket);
        open.put(ticket, new Send(message, ticket));
        return true;
    }

    boolean withdraw(Outgoing message) {
        Send send = open.get(message.ticket());
        if (send == null || send.step != Step.OFFERED) {
            return false;
        }
        open.remove(send.ticket);
        outlet.note(Kind.WITHDRAWN, send.ticket, 0);
        return true;
    }

    /** Takes one of the receiver's answers. */
    void onAnswer(int kind, long ticket, int tag) {
        Send send = open.get(ticket);
        if (send == null) {
            return; // it crossed a withdrawal
        }
        switch (kind) {
            case Kind.PULL -> {
                // A second pull says that the zero buffer could not be read.
                expect(send.step == Step.OFFERED || send.step == Step.BEING_READ);
                send.step = tag == 1 && suitsZeroBuffer(send.message) ? Step.DESCRIBING : Step.COPYING;
                send.sentBytes = 0;
                pulled.add(send);
                if (stage == null
                        && send.step == Step.COPYING
                        && send.message.data().length() > MIN_CHUNK_BYTES) {
                    stage = Stage.create(host, peer);
                    stageReview.ringIn(STAGE_IDLE_NS);
                }
            }
            case Kind.READ -> {
                expect(send.step == Step.BEING_READ);
                if (send.message.data().isAlive()) {
                    send.step = Step.SENT;
                    outlet.note(Kind.VALID, ticket, 0);
                } else {
                    spoil(send);
                }
            }
            case Kind.LANDED -> {
                expect(send.step == Step.SENT);
                open.remove(ticket);
                send.message.landed();
            }
            default -> {
                if (send.step == Step.COPYING || send.step == Step.DESCRIBING) {
                    pulled.remove(send);
                }
                open.remove(ticket);
                send.message.refused();
            }
        }
    }

    boolean hasWork() {
        return !pulled.isEmpty();
    }

    /** Writes one chunk or zero buffer, and tells whether it could. */
    boolean advance() {
        Send send = pulled.peek();
        if (send == null) {
            return false;
        }
        try {
            if (!(send.step == Step.COPYING ? copy(send) : describe(send))) {
                return false;
            }
        } catch (IllegalStateException e) {
            if (send.message.data().isAlive()) {
                throw e;
            }
            spoil(pulled.remove());
            return true;
        } catch (InternalError fileCutShort) {
            spoil(pulled.remove());
            return true;
        }
        pulled.remove();
        if (send.step == Step.COPYING) {
            pulled.add(send);
        }
        return true;
    }

    void close(String how) {
        pulled.clear();
        for (Send send : open.values()) {
            open.remove(send.ticket);
            send.message.lost(how);
        }
        stageReview.cancel();
        if (stage != null) {
            stage.close();
            stage = null;
        }
    }

    private void reviewStage(SpinLock lock) {
        lock.lock();
        try {
            if (stage == null) {
                return;
            }
            if (stage.hasRested(outlet.head())) {
                stage.close();
                stage = null;
                outlet.note(Kind.STAGE_GONE, 0, 0);
            } else {
                stageReview.ringIn(STAGE_IDLE_NS);
            }
        } finally {
            lock.unlock();
        }
    }

    private boolean copy(Send send) {
        Span data = send.message.data();
        long left = data.length() - send.sentBytes;
        int bytes;
        if (stage == null || data.length() <= MIN_CHUNK_BYTES) {
            bytes = (int) Math.min(left, Outlet.MAX_PAYLOAD_BYTES);
            long at = outlet.claim(bytes);
            if (at < 0) {
                return false;
            }
            host.copier().copy(data, send.sentBytes, outlet.memory(), at, bytes);
            outlet.commit(Kind.INLINE_CHUNK, send.ticket, 0, 0);
        } else {
            // The receiver idles during the first chunk and the sender during the last, so there must be several.
            bytes = (int) Math.min(left, Math.clamp((data.length() / 8) & -64, MIN_CHUNK_BYTES, MAX_CHUNK_BYTES));
            long at = findPlace(stage, bytes);
            if (at < 0 || outlet.claim(0) < 0) {
                return false;
            }
            host.copier().copy(data, send.sentBytes, stage.memory(), at, bytes);
            outlet.commit(Kind.CHUNK, send.ticket, at, bytes);
            stage.occupy(bytes, outlet.tail());
        }
        send.sentBytes += bytes;
        if (bytes == left) {
            send.step = Step.SENT;
        }
        return true;
    }

    private long findPlace(Stage in, int bytes) {
        if (in.find(bytes) < 0) {
            long head = outlet.head();
            in.free(head);
            if (in.find(bytes) < 0) {
                outlet.awaitReader(head);
            }
        }
        return in.find(bytes);
    }

    private boolean describe(Send send) {
        Span data = send.message.data();
        long at = outlet.claim((int) data.pieces() * 2 * Long.BYTES);
        if (at < 0) {
            return false;
        }
        for (long offset = 0; offset < data.length(); at += 2 * Long.BYTES) {
            MemorySegment piece = data.piece(offset, Long.MAX_VALUE);
            Words.set(outlet.memory(), at, piece.address());
            Words.set(outlet.memory(), at + Long.BYTES, piece.byteSize());
            offset += piece.byteSize();
        }
        outlet.commit(Kind.ZERO_BUFFER, send.ticket, 0, 0);
        send.step = Step.BEING_READ;
        return true;
    }

    private boolean suitsZeroBuffer(Outgoing message) {
        Span data = message.data();
        return host.directReads()
                && !message.isAwaited()
                && data.length() >= host.directFromBytes()
                && data.pieces() <= CrossSpace.MAX_PIECES
                && data.isDirect(MIN_DIRECT_PIECE_BYTES)
                && data.isAlive();
    }

    private void spoil(Send send) {
        open.remove(send.ticket);
        outlet.note(Kind.WITHDRAWN, send.ticket, 0);
        send.message.spoiled();
    }

    private static void expect(boolean inTurn) {
        if (!inTurn) {
            throw new IllegalStateException("it answered an offer out of turn");
        }
    }
}
