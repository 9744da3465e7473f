package io.tocl.shm;

import io.tocl.os.Copier;
import io.tocl.os.Poller;
import java.util.concurrent.atomic.AtomicLong;

/**
 * What all links of one process share.
 *
 * @param inlineBytes the longest message that goes whole
 * @param directFromBytes below this, the extra exchange of a zero buffer costs the sender more than the copy
 * @param directReads whether {@code process_vm_readv} may be tried
 * @param directBytes counts what was received by that call
 * @param copiedBytes counts what was received in chunks
 * @param loansReceived counts the messages that were received without a copy
 */
record Host(
        long id,
        ShmFiles files,
        Budget budget,
        Regions regions,
        Poller poller,
        Copier copier,
        int inlineBytes,
        long directFromBytes,
        boolean directReads,
        AtomicLong directBytes,
        AtomicLong copiedBytes,
        AtomicLong loansReceived) {

    /** Adds to one of the counters, which only the polling thread writes. */
    static void add(AtomicLong counter, long amount) {
        counter.setOpaque(counter.getPlain() + amount);
    }
}
