package io.tocl.shm;

import io.tocl.ToclException;
import io.tocl.os.Copier;
import io.tocl.os.PrivateFiles;
import io.tocl.spi.Block;
import io.tocl.spi.Span;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The buffers that this process lends: powers of two, in regions that are made on demand. Any thread may call. */
final class Pool {
    private static final int MIN_BUFFER_BYTES = 64;
    private static final int FIRST_REGION_BYTES = 64 * 1024;
    private static final int MAX_REGION_BYTES = 8 * 1024 * 1024;

    private final ShmFiles files;
    private final Budget budget;
    private final Regions mapped;
    private final Shelf[] shelves = new Shelf[Long.SIZE];
    private final SharedBuffers shared = new SharedBuffers();
    /** Guards the fields below. Its holder may be writing a large file. */
    private final ReentrantLock growth = new ReentrantLock();

    private final List<Region> regions = new ArrayList<>();
    private long made;
    private boolean closed;

    Pool(ShmFiles files, Budget budget, Regions mapped) {
        this.files = files;
        this.budget = budget;
        this.mapped = mapped;
        for (int i = 0; i < shelves.length; i++) {
            shelves[i] = new Shelf();
        }
    }

    /** See {@link ShmTransport#tryBorrow}. */
    Region.@Nullable Buffer tryBorrow(long bytes) {
        if (bytes > budget.limitBytes()) {
            throw neverFits(bytes);
        }
        long bufferBytes = Long.highestOneBit(Math.max(bytes, MIN_BUFFER_BYTES) - 1) << 1;
        Region.Buffer buffer = shelf(bufferBytes).take();
        return buffer != null ? buffer : grow(bytes, bufferBytes);
    }

    /** See {@link ShmTransport#tryShare}. */
    List<Block> tryShare(MemorySegment content, int count, Copier copier) {
        shared.collectOldest();
        Region.Buffer data = null;
        Region.Buffer roll = null;
        List<Block> shares = List.of();
        try {
            data = borrowIfRoom(content.byteSize());
            roll = data == null ? null : borrowIfRoom((long) count * Holders.ENTRY_BYTES);
            if (data != null && roll != null) {
                copier.copy(Span.of(content), 0, data.memory(), 0, content.byteSize());
                shares = shared.add(data, roll, count);
            }
            return shares;
        } finally {
            if (shares.isEmpty()) {
                Stream.of(data, roll).filter(Objects::nonNull).forEach(Block::release);
            }
        }
    }

    /** Frees what the dead hold, unless the pool is growing just now. */
    void reclaim(LongPredicate isAlive) {
        if (growth.tryLock()) {
            try {
                for (Region region : regions) {
                    region.holders.reclaim(isAlive);
                }
                shared.reclaim(isAlive);
            } finally {
                growth.unlock();
            }
        }
    }

    long lentBytes() {
        growth.lock();
        try {
            shared.collect();
            long lent = 0;
            for (Region region : regions) {
                lent += region.lentBytes();
            }
            return lent;
        } finally {
            growth.unlock();
        }
    }

    /** Other processes keep their mappings, and so the messages that they hold. */
    void close() {
        growth.lock();
        try {
            closed = true;
            shared.clear();
            while (!regions.isEmpty()) {
                retire(regions.removeLast());
            }
        } finally {
            growth.unlock();
        }
    }

    private Region.@Nullable Buffer borrowIfRoom(long bytes) {
        try {
            return tryBorrow(bytes);
        } catch (ToclException noRoom) {
            return null;
        }
    }

    private Region.@Nullable Buffer grow(long bytes, long bufferBytes) {
        growth.lock();
        try {
            if (closed) {
                throw new IllegalStateException("the pool is closed");
            }
            if (Region.fileBytes(bufferBytes, 1) > budget.poolLimitBytes()) {
                throw neverFits(bytes);
            }
            Shelf shelf = shelf(bufferBytes);
            shared.collect();
            Region.Buffer freed = shelf.take();
            if (freed != null) {
                return freed;
            }
            int count = reserve(bufferBytes, shelf.buffers());
            return count == 0 ? null : shelf.addAndTake(create(bufferBytes, count));
        } finally {
            growth.unlock();
        }
    }

    /** Takes budget to double a shelf, or for less if need be. Returns the number of buffers. */
    private int reserve(long bufferBytes, int present) {
        long regionBytes = Math.clamp(present * bufferBytes, FIRST_REGION_BYTES, MAX_REGION_BYTES);
        // One lent buffer pins its whole region, so none may take much of a small pool.
        regionBytes = Math.min(regionBytes, budget.limitBytes() / 16);
        int count = (int) Math.max(1, regionBytes / bufferBytes);
        while (count > 0 && !budget.takeForPool(Region.fileBytes(bufferBytes, count))) {
            if (!retireOneUnused()) {
                count /= 2;
            }
        }
        return count;
    }

    private Region create(long bufferBytes, int count) {
        try {
            Region region = Region.create(files, files.self() + ++made, bufferBytes, count);
            regions.add(region);
            mapped.add(region);
            return region;
        } catch (IOException e) {
            budget.returnFromPool(Region.fileBytes(bufferBytes, count));
            throw new ToclException(
                    "cannot take " + bufferBytes * count + " more bytes of shared memory in " + files.folder() + " ("
                            + e.getMessage() + "); make room there, or set tocl.shm.dir",
                    e);
        }
    }

    private boolean retireOneUnused() {
        for (int i = 0; i < regions.size(); i++) {
            Region region = regions.get(i);
            if (shelf(region.bufferBytes).removeIfUnused(region)) {
                retire(regions.remove(i));
                return true;
            }
        }
        return false;
    }

    private void retire(Region region) {
        region.retire();
        mapped.remove(region);
        region.unmap();
        PrivateFiles.tryDelete(region.file);
        budget.returnFromPool(region.fileBytes());
    }

    private Shelf shelf(long bufferBytes) {
        return shelves[Long.numberOfTrailingZeros(bufferBytes)];
    }

    private ToclException neverFits(long bytes) {
        return new ToclException("a loan of " + bytes + " bytes, rounded up to a power of two, cannot fit the "
                + Math.max(0, budget.poolLimitBytes()) + " bytes that this process has for loans; raise tocl.shm.size");
    }
}
