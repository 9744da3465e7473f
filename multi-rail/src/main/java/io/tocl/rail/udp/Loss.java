package io.tocl.rail.udp;

import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;

/** Emulates a network that loses datagrams, each by itself. One thread calls at a time. */
final class Loss {
    private final double share;
    private final SplittableRandom random;
    private final AtomicLong losses;

    Loss(double share, SplittableRandom random, AtomicLong losses) {
        this.share = share;
        this.random = random;
        this.losses = losses;
    }

    /** Returns one for another thread. */
    Loss split() {
        return new Loss(share, random.split(), losses);
    }

    /** Takes datagrams out of a batch, and returns its new length. */
    int thin(Buffer batch, int batchBytes, int datagramBytes) {
        if (share == 0) {
            return batchBytes;
        }
        int kept = 0;
        for (int at = 0; at < batchBytes; at += datagramBytes) {
            int length = Math.min(datagramBytes, batchBytes - at);
            if (random.nextDouble() < share) {
                losses.incrementAndGet();
            } else {
                batch.bytes.put(kept, batch.bytes, at, length);
                kept += length;
            }
        }
        return kept;
    }
}
