package io.tocl.window;

/**
 * What a {@link WindowKey} allows. An operation beyond it throws {@link io.tocl.ToclException} at the handle and does
 * nothing; the owner's process checks it again.
 */
public enum Access {
    /** To get. */
    READ,
    /** To put and to accumulate. */
    WRITE,
    /** Both, and so also to fetch-and-add and to compare-and-swap. */
    READ_WRITE;

    boolean covers(Access needed) {
        return this == needed || this == READ_WRITE;
    }
}
