package io.tocl.pushpull;

import io.tocl.fragmenter.Assembly;
import io.tocl.spi.Incoming;
import io.tocl.spi.Landing;
import io.tocl.spi.Span;
import org.jspecify.annotations.Nullable;

/** An offer of the other side, until it has landed or is given up. */
final class Receiving implements Incoming {
    final long id;
    final Assembly assembly;

    @Nullable
    Landing landing;
    /** Where the data goes, between the pull and the end. */
    @Nullable
    Span into;
    /** The start of the message, where bytes have arrived ahead of the pull. */
    byte @Nullable [] pushed;
    /** Its part of the pushed buffer. */
    int reservedBytes;

    boolean firstKept = true;
    /** Whether the sender has seen the pull. Until then it may take the message back, so it must not land. */
    boolean committed;

    boolean ended;

    private final Receives owner;

    Receiving(Receives owner, long id, long length) {
        this.owner = owner;
        this.id = id;
        assembly = new Assembly(length);
    }

    @Override
    public void pull(Span memory) {
        owner.answer(this, memory);
    }

    @Override
    public void refuse() {
        owner.answer(this, null);
    }
}
