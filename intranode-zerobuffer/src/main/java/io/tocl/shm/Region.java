package io.tocl.shm;

import io.tocl.os.Mapping;
import io.tocl.spi.Block;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * One file of a pool: buffers of one size, and for each the process that holds it. Any thread may call.
 *
 * <pre>
 *    0  format     8  size of a buffer     16  number of buffers     24  flag: retired
 *   64  the table of {@link Holders}
 *       the buffers, from the next multiple of 4096
 * </pre>
 */
final class Region {
    /** "ToCLpol" and version 1. */
    private static final long FORMAT = 0x01_6c_6f_70_4c_43_6f_54L;

    private static final int BUFFER_BYTES = 8;
    private static final int COUNT = 16;
    private static final int RETIRED = 24;
    private static final int TABLE = 64;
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

    final Holders holders;
    /** How many {@link Share}s of another's pool need this mapping. */
    final AtomicInteger guests = new AtomicInteger();

    private final Mapping mapping;
    private final MemorySegment memory;

    /** One buffer, which this process holds. */
    record Buffer(Region region, int index, MemorySegment memory) implements Block {
        @Override
        public void release() {
            try {
                region.holders.release(index);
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
        holders = new Holders(memory.asSlice(TABLE, (long) count * Holders.ENTRY_BYTES), self);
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
            long bufferBytes = Words.get(mapping.memory(), BUFFER_BYTES);
            int count = (int) Words.get(mapping.memory(), COUNT);
            if (count > 0
                    && Long.bitCount(bufferBytes) == 1
                    && bufferBytes >= Long.BYTES
                    && bufferBytes <= size / count
                    && fileBytes(bufferBytes, count) == size) {
                return new Region(mapping, file, self, owner, id);
            }
        }
        mapping.close();
        throw new IOException(file + " is no pool of this version");
    }

    long fileBytes() {
        return fileBytes(bufferBytes, count);
    }

    /** For the owner, under the shelf's lock: takes a buffer that is free. */
    Buffer take(int index) {
        holders.take(index);
        return buffer(index);
    }

    /** Takes over a buffer that is on its way here. */
    Buffer accept(long index, long sender) {
        if (!holders.accept(index, sender)) {
            throw new IllegalStateException("it sent a loan that it no longer holds");
        }
        return buffer((int) index);
    }

    /** Returns a buffer that its owner holds back for its shares. */
    Buffer look(long index) {
        if (index < 0 || index >= count) {
            throw new IllegalStateException("it sent a share of a buffer that does not exist");
        }
        return buffer((int) index);
    }

    long lentBytes() {
        return holders.held() * bufferBytes;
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

    private Buffer buffer(int index) {
        return new Buffer(this, index, memory.asSlice(buffersAt(count) + index * bufferBytes, bufferBytes));
    }

    private static long buffersAt(int count) {
        return (TABLE + (long) count * Holders.ENTRY_BYTES + PAGE_BYTES - 1) & -PAGE_BYTES;
    }
}
