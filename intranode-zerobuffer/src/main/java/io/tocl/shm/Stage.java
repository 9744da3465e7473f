package io.tocl.shm;

import io.tocl.os.Mapping;
import io.tocl.os.PrivateFiles;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The shared memory through which one link sends chunks, so that both sides copy at once. It is small enough to stay in
 * the processors' caches. A chunk's place is free once the ring's head has passed the record that announced it. The
 * link's lock guards it.
 */
final class Stage {
    static final int BYTES = 512 * 1024;

    /** A word behind the chunks, which the reader sets. From then on it does not need the file's name. */
    static final int MAPPED = BYTES;

    private static final int FILE_BYTES = MAPPED + Long.BYTES;
    private static final int MAX_CHUNKS = 32;
    private static final int CACHE_LINE_BYTES = 64;

    private final Host host;
    private final Path file;
    private final Mapping mapping;
    // For each chunk in flight: where its record ends in the ring, and where it ends here.
    private final long[] recordEnds = new long[MAX_CHUNKS];
    private final long[] chunkEnds = new long[MAX_CHUNKS];
    private long chunksSent;
    private long chunksFreed;
    private long chunksAtLastLook;
    private long head;
    private long tail;

    private Stage(Host host, Path file, Mapping mapping) {
        this.host = host;
        this.file = file;
        this.mapping = mapping;
    }

    /** Returns null if there is no memory for it. */
    static @Nullable Stage create(Host host, long peer) {
        if (!host.budget().takeForStage(FILE_BYTES)) {
            return null;
        }
        Path file = host.files().stage(host.files().self(), peer);
        try {
            return new Stage(host, file, Mapping.create(file, FILE_BYTES));
        } catch (IOException full) {
            host.budget().returnFromLink(FILE_BYTES);
            return null;
        }
    }

    MemorySegment memory() {
        return mapping.memory();
    }

    /** Tells whether the reader could read it even if this side ended now. */
    boolean isMapped() {
        return Words.getAcquire(memory(), MAPPED) != 0;
    }

    /** Frees the chunks that the reader is done with. */
    void free(long ringHead) {
        while (chunksFreed < chunksSent && recordEnds[(int) (chunksFreed % MAX_CHUNKS)] <= ringHead) {
            head = chunkEnds[(int) (chunksFreed++ % MAX_CHUNKS)];
        }
    }

    /** Tells whether the reader is done with all chunks, and none was sent since the last call. */
    boolean hasRested(long ringHead) {
        free(ringHead);
        boolean rested = chunksFreed == chunksSent && chunksSent == chunksAtLastLook;
        chunksAtLastLook = chunksSent;
        return rested;
    }

    /** Returns the place for the next chunk, or -1. */
    long find(int bytes) {
        long start = start(bytes);
        return chunksSent - chunksFreed == MAX_CHUNKS || start + bytes - head > BYTES ? -1 : start % BYTES;
    }

    /** Occupies the place that {@link #find} returned. */
    void occupy(int bytes, long recordEnd) {
        tail = (start(bytes) + bytes + CACHE_LINE_BYTES - 1) & -CACHE_LINE_BYTES;
        int slot = (int) (chunksSent++ % MAX_CHUNKS);
        recordEnds[slot] = recordEnd;
        chunkEnds[slot] = tail;
    }

    void close() {
        mapping.close();
        PrivateFiles.tryDelete(file);
        host.budget().returnFromLink(FILE_BYTES);
    }

    private long start(int bytes) {
        long toEnd = BYTES - tail % BYTES;
        return bytes > toEnd ? tail + toEnd : tail;
    }
}
