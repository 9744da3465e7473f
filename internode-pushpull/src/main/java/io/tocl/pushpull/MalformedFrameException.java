package io.tocl.pushpull;

/** A frame breaks the protocol. Its lane is to be closed; the endpoint is sound and goes on. */
public final class MalformedFrameException extends Exception {
    private static final long serialVersionUID = 1;

    MalformedFrameException(String what) {
        super(what);
    }
}
