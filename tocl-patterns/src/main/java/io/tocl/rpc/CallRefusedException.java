package io.tocl.rpc;

import io.tocl.ToclException;

/**
 * A call did not run, so it is safe to make again: the server is at its limit, is closing, has no such procedure or
 * cannot decode the argument; or the client has too many calls open.
 */
public final class CallRefusedException extends ToclException {
    private static final long serialVersionUID = 1;

    CallRefusedException(String message) {
        super(message);
    }
}
