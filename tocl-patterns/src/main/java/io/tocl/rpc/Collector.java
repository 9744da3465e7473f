package io.tocl.rpc;

import io.tocl.Address;
import io.tocl.patterns.Deadline;

/**
 * Gathers the answers to one {@link Bundle} of calls until it is closed. Later ones leave at once. Any thread may call.
 */
final class Collector {
    /** Handlers that compute hold up the answers of the others for no longer. */
    private static final long MAX_OPEN_NS = 2_000_000;

    /** When it is to be closed at the latest. */
    final Deadline deadline = Deadline.in(MAX_OPEN_NS);

    private final Responder responder;
    private final Address trunk;
    private final Bundle bundle = new Bundle();
    private volatile boolean closed;

    Collector(Responder responder, Address trunk) {
        this.responder = responder;
        this.trunk = trunk;
    }

    void add(Address line, int tag, byte[] payload) {
        bundle.add(line.thread(), tag, payload); // before closed is read: a close sets that, and then takes this
        if (closed) {
            flush();
        }
    }

    boolean isClosed() {
        return closed;
    }

    void close() {
        closed = true;
        flush();
    }

    private void flush() {
        bundle.flush(frames -> responder.post(trunk, new Outcome(Frames.BUNDLE, Parcel.of(frames))));
    }
}
