package io.tocl.rpc;

import io.tocl.ToclException;
import java.time.Duration;

/**
 * A call as its handler sees it. Any thread may call, until the handler returns. It belongs to the server, and its
 * methods neither wait nor fail. For an in-place handler, time may stand still: it sees the whole timeout, and no
 * cancellation.
 */
public sealed interface Call permits ServerCall, Receiver.InPlaceCall {
    /**
     * Returns the call that this thread is handling.
     *
     * @throws ToclException if this thread runs no handler
     */
    static Call current() {
        if (!ServerCall.CURRENT.isBound()) {
            throw new ToclException("only the thread that runs a handler has a current call");
        }
        return ServerCall.CURRENT.get();
    }

    /** Returns what is left of the caller's timeout, or zero. Give it to the calls that this one makes. */
    Duration timeLeft();

    /**
     * Tells whether the outcome is no longer wanted: the caller has given up or died, the time has run out, or the
     * server is closing. It is for loops that only compute; a handler that waits is interrupted.
     */
    boolean isCancelled();
}
