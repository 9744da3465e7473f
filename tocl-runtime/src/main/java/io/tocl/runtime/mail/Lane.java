package io.tocl.runtime.mail;

import io.tocl.Address;
import io.tocl.spi.Batch;
import io.tocl.spi.Block;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The newest small messages of a mailbox that is being drained, packed in one block. Passing through here touches no
 * reference, and so none of the collector's write barriers, which otherwise take half of a small message's time. As
 * soon as anything but a drain looks at the mailbox, they become ordinary arrivals. The shard's lock guards it.
 */
final class Lane {
    static final int BYTES = 32 * 1024;

    private static final int MAX_MESSAGES = 512;
    private static final int ALIGNMENT = 32;

    final Block block;
    final MemorySegment memory;
    private final Address[] sources = new Address[MAX_MESSAGES];
    private final int[] tags = new int[MAX_MESSAGES];
    private final int[] offsets = new int[MAX_MESSAGES];
    private final int[] lengths = new int[MAX_MESSAGES];
    /** By offset, so that a stream of messages of one size makes no garbage. */
    private final @Nullable MemorySegment[] slices = new MemorySegment[BYTES / ALIGNMENT + 1];

    private int head;
    private int tail;
    private int usedBytes;

    /** Whether a drain is at work here. Only that drain takes messages, or lets the memory be used again. */
    boolean attended;

    Lane(Block block) {
        this.block = block;
        memory = block.memory();
        Arrays.fill(sources, Address.ANY);
    }

    boolean isEmpty() {
        return head == tail;
    }

    /** Adds a message, and tells whether there was room. */
    @SuppressWarnings("ReferenceEquality")
    boolean add(Address source, int tag, MemorySegment buffer, long offset, int length) {
        if (tail == MAX_MESSAGES || length > Batch.MAX_MESSAGE_BYTES || length > BYTES - usedBytes) {
            return false;
        }
        MemorySegment.copy(buffer, offset, memory, usedBytes, length);
        if (sources[tail] != source) {
            sources[tail] = source;
        }
        tags[tail] = tag;
        offsets[tail] = usedBytes;
        lengths[tail++] = length;
        occupy(length);
        return true;
    }

    /** Adds all of a batch, and tells whether there was room. */
    @SuppressWarnings("ReferenceEquality")
    boolean add(Address source, MemorySegment buffer, Batch batch) {
        int bytes = batch.spannedBytes();
        if (batch.size() > MAX_MESSAGES - tail || bytes > BYTES - usedBytes) {
            return false;
        }
        MemorySegment.copy(buffer, batch.offset(0), memory, usedBytes, bytes);
        int shift = usedBytes - batch.offset(0);
        for (int i = 0; i < batch.size(); i++) {
            if (sources[tail + i] != source) {
                sources[tail + i] = source;
            }
            tags[tail + i] = batch.tag(i);
            offsets[tail + i] = batch.offset(i) + shift;
            lengths[tail + i] = batch.length(i);
        }
        tail += batch.size();
        occupy(bytes);
        return true;
    }

    /** Removes the oldest message and returns its place, which can be read without the lock until {@link #rewind}. */
    int take() {
        return head++;
    }

    /** Makes all room free again. It must be empty, and no handler may be reading it. */
    void rewind() {
        head = 0;
        tail = 0;
        usedBytes = 0;
    }

    Address source(int place) {
        return sources[place];
    }

    int tag(int place) {
        return tags[place];
    }

    /** For the drain that attends. */
    MemorySegment payload(int place) {
        int offset = offsets[place];
        MemorySegment slice = slices[offset / ALIGNMENT];
        if (slice == null || slice.byteSize() != lengths[place] || slice.address() != memory.address() + offset) {
            slice = memory.asSlice(offset, lengths[place]);
            slices[offset / ALIGNMENT] = slice;
        }
        return slice;
    }

    int offset(int place) {
        return offsets[place];
    }

    int length(int place) {
        return lengths[place];
    }

    private void occupy(int bytes) {
        usedBytes += (bytes + ALIGNMENT - 1) & -ALIGNMENT;
    }
}
