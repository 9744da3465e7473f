package io.tocl.samples.search;

/** A query cannot be run. The message tells its author why. */
final class MalformedQueryException extends Exception {
    private static final long serialVersionUID = 1;

    MalformedQueryException(String reason) {
        super("malformed query: " + reason);
    }
}
