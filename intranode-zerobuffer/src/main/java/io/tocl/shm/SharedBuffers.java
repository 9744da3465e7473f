package io.tocl.shm;

import io.tocl.spi.Block;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.LongPredicate;

/** The buffers that a pool holds back while they have {@link Share}s. The pool bounds them. Any thread may call. */
final class SharedBuffers {
    private record Shared(Region.Buffer data, Region.Buffer roll, Holders holders) {
        boolean releaseIfUnused() {
            boolean unused = holders.held() == 0;
            if (unused) {
                data.release();
                roll.release();
            }
            return unused;
        }
    }

    private final Queue<Shared> open = new ArrayDeque<>();

    /** Takes over both buffers, and returns the shares. */
    List<Block> add(Region.Buffer data, Region.Buffer roll, int count) {
        roll.memory().fill((byte) 0);
        Holders holders = new Holders(roll.memory(), roll.region().self);
        List<Block> shares = new ArrayList<>(count);
        for (int entry = 0; entry < count; entry++) {
            holders.take(entry);
            shares.add(new Share(data, roll, holders, entry));
        }
        synchronized (this) {
            open.add(new Shared(data, roll, holders));
        }
        return shares;
    }

    /** Returns the oldest to the pool, up to the first that is in use. That is cheap however many are open. */
    synchronized void collectOldest() {
        while (!open.isEmpty() && open.element().releaseIfUnused()) {
            open.remove();
        }
    }

    /** Returns to the pool all whose shares have ended. */
    synchronized void collect() {
        for (int left = open.size(); left > 0; left--) {
            Shared shared = open.remove();
            if (!shared.releaseIfUnused()) {
                open.add(shared);
            }
        }
    }

    /** Ends the shares that the dead held or were about to get. */
    synchronized void reclaim(LongPredicate isAlive) {
        open.forEach(shared -> shared.holders.reclaim(isAlive));
        collect();
    }

    synchronized void clear() {
        open.clear();
    }
}
