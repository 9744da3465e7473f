package io.tocl.shm;

import io.tocl.os.CrossSpace;
import io.tocl.spi.LongMap;
import io.tocl.spi.Outgoing;
import io.tocl.spi.Span;
import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.Queue;

/**
 * The offers that one link has made, from the envelope to the landing. The link's lock guards it.
 *
 * <p>A pulled message goes in chunks if a thread is waiting for it anyway: two processors that copy at once through
 * their caches are faster than one in {@code process_vm_readv}. If the sender has other work, the receiver reads the
 * message by itself.
 */
final class Sends {
    private static final int MIN_DIRECT_PIECE_BYTES = 4096;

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
    private final Outlet outlet;
    private final LongMap<Send> open = new LongMap<>();
    /** Those with something to write. They take turns, so that a huge one holds up no other. */
    private final Queue<Send> pulled = new ArrayDeque<>();

    private final Chunks chunks;
    private long tickets;

    Sends(Host host, Outlet outlet, Chunks chunks) {
        this.host = host;
        this.outlet = outlet;
        this.chunks = chunks;
    }

    boolean offer(Outgoing message, boolean push) {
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
        Send send = new Send(message, ticket);
        open.put(ticket, send);
        if (push && message.isAwaited()) {
            push(send);
        }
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
                boolean direct = (tag & Kind.ZERO_BUFFER_WELCOME) != 0 && suitsZeroBuffer(send.message);
                send.step = direct ? Step.DESCRIBING : Step.COPYING;
                send.sentBytes = (tag & Kind.PUSH_DROPPED) == 0 ? send.sentBytes : 0;
                pulled.add(send);
                if (!direct) {
                    chunks.prepareFor(send.message.data());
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
    }

    private void push(Send send) {
        try {
            for (int bytes = 0; bytes >= 0; bytes = chunks.push(send.ticket, send.message.data(), send.sentBytes)) {
                send.sentBytes += bytes;
            }
        } catch (IllegalStateException | InternalError unreadable) {
            // The copy after the pull meets the same fault, and reports it.
        }
    }

    private boolean copy(Send send) {
        Span data = send.message.data();
        int bytes = chunks.write(send.ticket, data, send.sentBytes);
        if (bytes < 0) {
            return false;
        }
        send.sentBytes += bytes;
        if (send.sentBytes == data.length()) {
            send.step = Step.SENT;
        }
        return true;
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
