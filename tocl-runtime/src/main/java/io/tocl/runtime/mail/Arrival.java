package io.tocl.runtime.mail;

import io.tocl.Address;
import io.tocl.Envelope;
import io.tocl.runtime.matching.Entry;
import io.tocl.spi.Block;
import org.jspecify.annotations.Nullable;

/**
 * A message that has reached its mailbox: in a block, or so far only as an offer. The shard's lock guards it while it
 * is queued or has an offer. Otherwise it is its taker's.
 */
final class Arrival extends Entry<Arrival> {
    /** What a queued message costs beside its payload. */
    static final int OVERHEAD_BYTES = 128;

    /** The order of one that has not been placed yet. */
    static final long NEW = 0;

    Address source;
    long length;

    /** What it counts against {@code tocl.mailbox.size} while it is queued. */
    int chargeBytes;

    /** Whether its length counts against {@code tocl.late.budget} while it is queued. */
    boolean late;

    @Nullable
    Block block;

    @Nullable
    Offer offer;

    @Nullable
    Arrival nextSpare;

    Arrival(Address source) {
        this.source = source;
    }

    @SuppressWarnings("ReferenceEquality") // only to spare the collector's write barrier
    void describe(Address from, int tag, long bytes) {
        if (source != from) {
            source = from;
        }
        length = bytes;
        chargeBytes = 0;
        late = false;
        setKey(from.process(), from.thread(), tag);
        setOrder(NEW);
    }

    Envelope envelope() {
        return new Envelope(source, tag(), length);
    }
}
