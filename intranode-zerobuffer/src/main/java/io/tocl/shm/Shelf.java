package io.tocl.shm;

import io.tocl.spi.SpinLock;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The regions of a pool that have buffers of one size. Any thread may call. */
final class Shelf {
    private final SpinLock lock = new SpinLock();
    private final List<Region> regions = new ArrayList<>();
    private int buffers;
    // The search starts at the buffer lent last: if that is back, it is the likeliest to be in a cache.
    private int regionCursor;
    private int bufferCursor;

    /** Returns a free buffer, or null. Other processes free them without telling, so this has to look. */
    Region.@Nullable Buffer take() {
        lock.lock();
        try {
            for (int tried = 0; tried < buffers; tried++) {
                Region region = regions.get(regionCursor);
                if (region.holders.isFree(bufferCursor)) {
                    return region.take(bufferCursor);
                }
                if (++bufferCursor == region.count) {
                    bufferCursor = 0;
                    regionCursor = (regionCursor + 1) % regions.size();
                }
            }
            return null;
        } finally {
            lock.unlock();
        }
    }

    /** Adds a new region, and returns its first buffer. */
    Region.Buffer addAndTake(Region region) {
        lock.lock();
        try {
            regions.add(region);
            buffers += region.count;
            regionCursor = regions.size() - 1;
            bufferCursor = 0;
            return region.take(0);
        } finally {
            lock.unlock();
        }
    }

    /** Removes the region and returns true, unless it has a buffer lent. */
    boolean removeIfUnused(Region region) {
        lock.lock();
        try {
            if (region.lentBytes() > 0) {
                return false;
            }
            regions.remove(region);
            buffers -= region.count;
            regionCursor = 0;
            bufferCursor = 0;
            return true;
        } finally {
            lock.unlock();
        }
    }

    int buffers() {
        lock.lock();
        try {
            return buffers;
        } finally {
            lock.unlock();
        }
    }
}
