package io.tocl.window;

/** What a key allows. */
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
