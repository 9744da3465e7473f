package io.tocl.durable;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The segments that a {@link Cursor} reads. */
interface Shelf {
    /** Returns the first segment with a higher number, if there is one yet. */
    @Nullable
    Segment after(long number);

    /** Returns how much of a segment may be handed out. */
    int readableEnd(Segment segment);

    /** Opens a segment's acknowledgements, unless they are open. */
    Acks acksOf(Segment segment) throws IOException;

    /** Gives up the damaged messages from {@code from} to just before {@code to}, or else throws the damage. */
    void giveUp(Segment segment, int from, int to, Damage damage);
}
