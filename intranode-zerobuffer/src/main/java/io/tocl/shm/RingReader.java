package io.tocl.shm;

import java.lang.foreign.MemorySegment;

/** The reading end of a {@link Ring}, which stands on one record at a time. One thread uses it at a time. */
final class RingReader {
    private final MemorySegment memory;
    private final int capacity;
    private long head;
    private long headAtLastWake;
    private long at;
    private long firstWord;

    /** Checks the header, and tells the writer that its file is no longer needed. */
    RingReader(MemorySegment memory) {
        long size = memory.byteSize() - Ring.RECORDS;
        if (size < Ring.MIN_CAPACITY || Integer.highestOneBit((int) size) != size) {
            throw new IllegalStateException("its ring has a size of " + memory.byteSize() + " bytes");
        }
        if (Words.getAcquire(memory, 0) != Ring.FORMAT) {
            throw new IllegalStateException("its ring has another format; run the same version of ToCL in both");
        }
        this.memory = memory;
        capacity = (int) size;
        Words.setRelease(memory, Ring.ATTACHED, 1);
    }

    MemorySegment memory() {
        return memory;
    }

    /** Looks at the oldest record that is not consumed, and tells whether there is one. */
    boolean next() {
        while (true) {
            int index = (int) head & (capacity - 1);
            long word = Words.getAcquire(memory, (long) Ring.RECORDS + index);
            if (word == 0) {
                return false;
            }
            if (Ring.recordBytes(Ring.payloadBytes(word)) > capacity - index) {
                throw new IllegalStateException("a record runs past the end of its ring");
            }
            at = (long) Ring.RECORDS + index;
            firstWord = word;
            if (kind() != Ring.PADDING) {
                return true;
            }
            consume();
        }
    }

    int kind() {
        return Ring.kind(firstWord);
    }

    int tag() {
        return (int) firstWord;
    }

    long source() {
        return Words.get(memory, at + Ring.SOURCE);
    }

    long target() {
        return Words.get(memory, at + Ring.TARGET);
    }

    long payloadOffset() {
        return at + Ring.PAYLOAD;
    }

    int payloadBytes() {
        return Ring.payloadBytes(firstWord);
    }

    /** Returns a word of the payload. */
    long word(int index) {
        if (index >= payloadBytes() / Long.BYTES) {
            throw new IllegalStateException("a record of kind " + kind() + " is too short");
        }
        return Words.get(memory, payloadOffset() + (long) index * Long.BYTES);
    }

    /** Steps past the record. The writer may use its place after the next {@link #publishHead}. */
    void consume() {
        head += Ring.recordBytes(payloadBytes());
    }

    /**
     * Frees what was consumed, and tells whether the writer sleeps and so needs the doorbell.
     *
     * @param awaited whether the writer may be waiting for one of these very records, and not just for room
     */
    boolean publishHead(boolean awaited) {
        Words.setRelease(memory, Ring.HEAD, head);
        // A writer lacks room only with more than an eighth unread, so the fence can be rare.
        if (!awaited && head - headAtLastWake < capacity / 8) {
            return false;
        }
        headAtLastWake = head;
        return Words.takeFlag(memory, Ring.WRITER_SLEEPS);
    }

    /** Asks for the doorbell at the next record. Returns false if one is here already. */
    boolean announceSleep() {
        Words.raiseFlag(memory, Ring.READER_SLEEPS);
        return !next();
    }

    /** Spares the writer the doorbell. */
    void announceWaking() {
        Words.setRelease(memory, Ring.READER_SLEEPS, 0);
    }
}
