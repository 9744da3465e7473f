package io.tocl.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tocl.Address;
import io.tocl.PeerLostException;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.Transfer;
import io.tocl.patterns.Deadline;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * A call as its client sees it, from the request to the last frame. One thread uses it at a time.
 *
 * @param <R> the result, or each reply
 */
final class ClientCall<R extends @Nullable Object> {
    private final Lines lines;
    private final Line line;
    private final Procedure<?, R> procedure;
    private final Parcel argument;
    private final Deadline deadline;

    /** Sends a long argument. */
    private @Nullable Transfer<Void> delivery;

    /** Whether a detached argument has left. It may be lost then, and only the line's close swallows that report. */
    private boolean delivered;

    /** What the replies have cost since the last credit. */
    private int owed;

    /** Whether the line is no longer this call's. */
    private boolean ended;

    private ClientCall(Lines lines, Line line, Procedure<?, R> procedure, Parcel argument, Deadline deadline) {
        this.lines = lines;
        this.line = line;
        this.procedure = procedure;
        this.argument = argument;
        this.deadline = deadline;
    }

    /** Sends the request, and never waits. If this throws, the call has not left. */
    static <R extends @Nullable Object> ClientCall<R> start(
            Lines lines, Procedure<?, R> procedure, Parcel argument, boolean streamed, long timeoutNs) {
        if (timeoutNs == 0) {
            throw new ToclTimeoutException("no time is left to call " + procedure + " on " + lines.label);
        }
        boolean attached = argument.isShort();
        byte[] frame = Frames.call(procedure.id, timeoutNs, attached ? argument.bytes() : Parcel.NO_BYTES);
        int flags = procedure.form(streamed) | (attached ? 0 : Frames.DETACHED);
        Trunk trunk = flags == 0 && frame.length <= Bundle.MAX_PAYLOAD_BYTES ? lines.trunkIfBusy() : null;
        Deadline deadline = Deadline.in(timeoutNs);
        Line line = lines.acquire();
        try {
            line.open(flags, frame, trunk, deadline.startNs());
        } catch (ToclException e) {
            lines.retire(line);
            lines.checkUsable();
            throw new PeerLostException(lines.label + " cannot be reached: " + e.getMessage());
        }
        return new ClientCall<>(lines, line, procedure, argument, deadline);
    }

    /** Waits for the result of a call that is not streamed. If this throws, the call is cancelled. */
    R result() throws InterruptedException {
        try {
            return procedure.result().unpack(nextValue());
        } finally {
            cancel();
        }
    }

    /** Waits for a stream's next reply, and returns null at its end. An interrupt leaves the call open. */
    @Nullable
    Parcel nextReply() throws InterruptedException {
        if (ended) {
            throw new ToclException(this + " was cancelled by an interrupt while its argument was being sent");
        }
        Parcel reply = nextValue();
        if (ended) {
            reply.discard();
            return null;
        }
        owed += Frames.cost(reply);
        if (owed >= Frames.WINDOW / 2) {
            line.signal(Frames.CREDIT, owed);
            owed = 0;
        }
        return reply;
    }

    /**
     * Gives the call up, unless it has ended. Its line is not used again, since the next call might overtake the
     * cancel.
     */
    void cancel() {
        if (!ended) {
            ended = true;
            if (delivery != null) {
                delivery.cancel();
            }
            line.signal(Frames.CANCEL, 0);
            Thread.startVirtualThread(this::reap);
        }
    }

    private Parcel nextValue() throws InterruptedException {
        while (true) {
            Parcel payload = receive();
            int kind = Frames.kind(line.tag);
            if (Frames.version(line.tag) != Frames.VERSION) {
                payload.discard();
                throw broken(new CallRefusedException(lines.label + " does not speak version " + Frames.VERSION
                        + " of ToCL's RPC; check its name, and run one version at both ends"));
            }
            if (Frames.isLast(kind)) {
                return end(kind, payload);
            } else if (kind == Frames.REPLY) {
                return payload;
            } else if (kind == Frames.FETCH && payload.bytes().length == Address.BYTES) {
                deliverArgument(Address.readFrom(MemorySegment.ofArray(payload.bytes()), 0));
            }
        }
    }

    private Parcel receive() throws InterruptedException {
        Parcel payload;
        try {
            payload = line.next(deadline, procedure.result().lends);
        } catch (ToclException e) {
            lines.checkUsable();
            throw broken(e);
        }
        if (payload == null) {
            throw timeout();
        }
        return payload;
    }

    private void deliverArgument(Address to) throws InterruptedException {
        int tag = Frames.tag(Frames.ARGUMENT, 0);
        delivered = true;
        try {
            if (argument.isLoan()) {
                line.mailbox.send(to, tag, argument.loan(), deadline.left());
            } else {
                delivery = line.mailbox.sendAsync(to, tag, MemorySegment.ofArray(argument.bytes()));
            }
        } catch (ToclTimeoutException _) {
            throw timeout();
        } catch (ToclException e) {
            argument.checkHeld(); // if so, the server has given the call up or is gone, and the next frame says which
        } catch (InterruptedException e) {
            cancel(); // the server does not ask twice
            throw e;
        }
    }

    private Parcel end(int kind, Parcel payload) {
        ended = true;
        lines.reportedLoad = Frames.detail(line.tag);
        if (kind == Frames.RESULT || kind == Frames.FAILED || !delivered) {
            lines.release(line);
        } else {
            lines.retire(line);
        }
        if (kind != Frames.RESULT) {
            throw failure(kind, new String(payload.bytes(), UTF_8));
        }
        return payload;
    }

    private ToclException failure(int kind, String text) {
        int split = text.indexOf('\n');
        return switch (kind) {
            case Frames.FAILED ->
                new RemoteFailureException(
                        toString(), split < 0 ? text : text.substring(0, split), text.substring(split + 1));
            case Frames.REFUSED ->
                new CallRefusedException(lines.label + " refused " + procedure + ": " + Frames.oneLine(text));
            case Frames.EXPIRED -> timeout();
            case Frames.ABORTED -> new PeerLostException(lines.label + " closed while it ran " + procedure);
            default ->
                new PeerLostException(
                        lines.label + " has closed or died without answering " + procedure + ", which may have run");
        };
    }

    private ToclTimeoutException timeout() {
        return new ToclTimeoutException(
                this + " did not end within " + Deadline.text(deadline.timeoutNs()) + ", and is cancelled");
    }

    /** Ends a call whose line cannot be trusted with another. */
    private ToclException broken(ToclException failure) {
        ended = true;
        lines.retire(line);
        return failure;
    }

    /** Drops what the server still sends, so that no loan is held and nothing meets a closed mailbox. */
    private void reap() {
        try {
            do {
                Parcel payload = line.next(Deadline.in(Deadline.MAX_NS), true);
                if (payload != null) {
                    payload.discard();
                }
            } while (line.isBusy());
        } catch (ToclException | InterruptedException _) {
            // The client is closed.
        } finally {
            lines.retire(line);
        }
    }

    @Override
    public String toString() {
        return procedure + " on " + lines.label;
    }
}
