package io.tocl.shm;

import io.tocl.os.Mapping;
import io.tocl.spi.Block;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.function.LongPredicate;

/**
 * One file of a pool: buffers of one size, and for each the process that holds it. Any thread may call.
 *
 * <pre>
 *    0  format     8  size of a buffer     16  number of buffers     24  flag: retired
 *   64  for each buffer: its holder, or 0 if it is free; then the process that it is on its way to, or 0
 *       the buffers, from the next multiple of 4096
 * </pre>
 *
 * A buffer on its way still has its sender as the holder, until the receiver swaps itself in. So at every moment the
 * owner can tell whose death would leak it.
 */
final class Region {
    /** "ToCLpol" and version 1. */
    private static final long FORMAT = 0x01_6c_6f_70_4c_43_6f_54L;

    private static final int BUFFER_BYTES = 8;
    private static final int COUNT = 16;
    private static final int RETIRED = 24;
    private static final int TABLE = 64;
    private static final int ENTRY_BYTES = 16;
    private static final int DESTINATION = 8;
    private static final int PAGE_BYTES = 4096;

    final long owner;
    final long id;
    final long bufferBytes;
    final int count;
    /** The process that has made this mapping. */
    final long self;
    /** The name by which it was mapped. */
    final Path file;
    /** Whether this process has a name of its own for the file. */
    volatile boolean kept;

    private final Mapping mapping;
    private final MemorySegment memory;

    /** One buffer, which this process holds. */
    record Buffer(Region region, int index, MemorySegment memory) implements Block {
        @Override
        public void release() {
            try {
                Words.setRelease(region.memory, holderAt(index), 0);
            } catch (IllegalStateException unmapped) {
                // This process has left, so the owner takes the buffer back by itself.
            }
        }
    }

    private Region(Mapping mapping, Path file, long self, long owner, long id) {
        this.mapping = mapping;
        this.file = file;
        this.self = self;
        this.owner = owner;
        this.id = id;
        memory = mapping.memory();
        bufferBytes = Words.get(memory, BUFFER_BYTES);
        count = (int) Words.get(memory, COUNT);
        kept = owner == self;
    }

    static long fileBytes(long bufferBytes, int count) {
        return buffersAt(count) + bufferBytes * count;
    }

    static Region create(ShmFiles files, long id, long bufferBytes, int count) throws IOException {
        Path file = files.region(files.self(), id);
        Mapping mapping = Mapping.create(file, fileBytes(bufferBytes, count));
        Words.set(mapping.memory(), BUFFER_BYTES, bufferBytes);
        Words.set(mapping.memory(), COUNT, count);
        Words.setRelease(mapping.memory(), 0, FORMAT);
        return new Region(mapping, file, files.self(), files.self(), id);
    }

    static Region open(Path file, long self, long owner, long id) throws IOException {
        Mapping mapping = Mapping.open(file);
        long size = mapping.memory().byteSize();
        if (size > PAGE_BYTES && Words.getAcquire(mapping.memory(), 0) == FORMAT) {
            Region region = new Region(mapping, file, self, owner, id);
            if (region.count > 0
                    && Long.bitCount(region.bufferBytes) == 1
                    && region.bufferBytes >= Long.BYTES
                    && region.bufferBytes <= size / region.count
                    && region.fileBytes() == size) {
                return region;
            }
        }
        mapping.close();
        throw new IOException(file + " is no pool of this version");
    }

    long fileBytes() {
        return fileBytes(bufferBytes, count);
    }

    boolean isFree(int index) {
        return Words.getAcquire(memory, holderAt(index)) == 0;
    }

    /** For the owner, under the pool's lock: takes a buffer that is free. */
    Buffer take(int index) {
        Words.setRelease(memory, holderAt(index), self);
        return buffer(index);
    }

    /** Marks a buffer that this process holds as on its way. */
    void address(int index, long receiver) {
        Words.setRelease(memory, holderAt(index) + DESTINATION, receiver);
    }

    /** Takes over a buffer that is on its way here. */
    Buffer accept(long index, long sender) {
        if (index < 0 || index >= count || !Words.compareAndSet(memory, holderAt((int) index), sender, self)) {
            throw new IllegalStateException("it sent a loan that it no longer holds");
        }
        address((int) index, 0);
        return buffer((int) index);
    }

    /** For the owner: frees the buffers that the dead held or were about to get. */
    void reclaim(LongPredicate isAlive) {
        for (int index = 0; index < count; index++) {
            long at = holderAt(index);
            long holder = Words.getAcquire(memory, at);
            boolean leaked = holder != 0 && (!isAlive.test(holder) || isStranded(index, isAlive));
            // The swap loses to a living receiver that accepts a dead sender's buffer at this moment.
            if (leaked && Words.compareAndSet(memory, at, holder, self)) {
                address(index, 0);
                Words.setRelease(memory, at, 0);
            }
        }
    }

    /** Tells whether this process holds a buffer, or has one on its way to a living process. */
    boolean isUsedHere(LongPredicate isAlive) {
        for (int index = 0; index < count; index++) {
            if (Words.getAcquire(memory, holderAt(index)) == self && !isStranded(index, isAlive)) {
                return true;
            }
        }
        return false;
    }

    long lentBytes() {
        long lent = 0;
        for (int index = 0; index < count; index++) {
            lent += isFree(index) ? 0 : bufferBytes;
        }
        return lent;
    }

    /** Tells the other processes that no buffer will be lent again, so that they can unmap it. */
    void retire() {
        Words.setRelease(memory, RETIRED, 1);
    }

    boolean isRetired() {
        return Words.getAcquire(memory, RETIRED) != 0;
    }

    void unmap() {
        mapping.close();
    }

    private boolean isStranded(int index, LongPredicate isAlive) {
        long at = holderAt(index) + DESTINATION;
        long receiver = Words.getAcquire(memory, at);
        // Read again after the proof: the receiver may have passed the buffer on before it died.
        return receiver != 0 && !isAlive.test(receiver) && Words.getAcquire(memory, at) == receiver;
    }

    private Buffer buffer(int index) {
        return new Buffer(this, index, memory.asSlice(buffersAt(count) + index * bufferBytes, bufferBytes));
    }

    private static long holderAt(int index) {
        return TABLE + (long) index * ENTRY_BYTES;
    }

    private static long buffersAt(int count) {
        return (holderAt(count) + PAGE_BYTES - 1) & -PAGE_BYTES;
    }
}
