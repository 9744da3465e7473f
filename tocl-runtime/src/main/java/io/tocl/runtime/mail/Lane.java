package io.tocl.runtime.mail;

import io.tocl.Address;
import io.tocl.spi.Block;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * The newest small messages of a mailbox that is being drained, packed in one block. Passing through here touches no
 * reference, and so none of the collector's write barriers, which otherwise take half of a small message's time. As
 * soon as anything but a drain looks at the mailbox, they become ordinary arrivals. The shard's lock guards it.
 */
final class Lane {
    static final int BYTES = 32 * 1024;

    private static final int MAX_MESSAGES = 512;
    private static final int MAX_MESSAGE_BYTES = 1024;

    final Block block;
    final MemorySegment memory;
    private final Address[] sources = new Address[MAX_MESSAGES];
    private final int[] tags = new int[MAX_MESSAGES];
    private final int[] offsets = new int[MAX_MESSAGES];
    private final int[] lengths = new int[MAX_MESSAGES];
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
        if (tail == MAX_MESSAGES || length > MAX_MESSAGE_BYTES || length > BYTES - usedBytes) {
            return false;
        }
        MemorySegment.copy(buffer, offset, memory, usedBytes, length);
        if (sources[tail] != source) {
            sources[tail] = source;
        }
        tags[tail] = tag;
        offsets[tail] = usedBytes;
        lengths[tail++] = length;
        usedBytes += (length + Long.BYTES - 1) & -Long.BYTES;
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

    int offset(int place) {
        return offsets[place];
    }

    int length(int place) {
        return lengths[place];
    }
}
