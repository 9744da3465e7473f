package io.tocl;

/** A call's time ran out. */
public final class ToclTimeoutException extends ToclException {
    private static final long serialVersionUID = 1;

    /** Makes one whose message says what was awaited. */
    public ToclTimeoutException(String message) {
        super(message);
    }
}
