package io.tocl.shm;

import java.lang.foreign.MemorySegment;

/** The writing end of a {@link Ring}. One thread uses it at a time. */
final class RingWriter {
    /** First words are cleared this far ahead in one go, so that the cache misses overlap. */
    private static final int CLEAR_AHEAD_BYTES = 2048;

    private final MemorySegment memory;
    private final RingWords words;
    private final int capacity;
    private long tail;
    private long knownHead;
    /** From the tail up to here, every place where a record could start holds zero. */
    private long cleared;
    /** The payload size of an open claim, or -1. */
    private int claimed = -1;

    /** Starts a ring in zeroed memory. A payload may take up to a quarter of what follows the header. */
    RingWriter(MemorySegment memory, long process, long pid) {
        this.memory = memory;
        words = new RingWords(memory);
        capacity = (int) memory.byteSize() - Ring.RECORDS;
        cleared = capacity;
        Words.set(memory, Ring.PROCESS, process);
        Words.set(memory, Ring.PID, pid);
        Words.set(memory, Ring.ADDRESS, memory.address());
        Words.setRelease(memory, 0, Ring.FORMAT);
    }

    MemorySegment memory() {
        return memory;
    }

    /** Returns where the payload of the next record goes, or -1 if the ring is full. */
    long claim(int payloadBytes) {
        if (claimed >= 0) {
            cleared = tail + Ring.ALIGNMENT; // an abandoned payload may look like a first word
            claimed = -1;
        }
        int bytes = Ring.recordBytes(payloadBytes);
        int toEnd = capacity - (int) (tail & (capacity - 1));
        // One more place than the record needs: the reader must find zero there.
        long end = tail + (bytes > toEnd ? toEnd : 0) + bytes + Ring.ALIGNMENT;
        if (end - knownHead > capacity && end - head() > capacity) {
            return -1;
        }
        if (bytes > toEnd) {
            publish(Ring.firstWord(Ring.PADDING, toEnd - Ring.PAYLOAD, 0), toEnd);
        }
        claimed = payloadBytes;
        return offset(tail) + Ring.PAYLOAD;
    }

    /** Publishes the claimed record, and tells whether the reader sleeps and so needs the doorbell. */
    boolean commit(int kind, long source, long target, int tag) {
        long at = offset(tail);
        words.set(at + Ring.SOURCE, source);
        words.set(at + Ring.TARGET, target);
        publish(Ring.firstWord(kind, claimed, tag), Ring.recordBytes(claimed));
        claimed = -1;
        boolean sleeps = words.takeFlag(Ring.READER_SLEEPS);
        if (cleared - tail < CLEAR_AHEAD_BYTES / 8) {
            clearAhead(); // while the record is on its way
        }
        return sleeps;
    }

    /** Returns how many bytes were written. */
    long tail() {
        return tail;
    }

    /** Returns how many bytes the reader is done with. */
    long head() {
        long head = words.getAcquire(Ring.HEAD);
        if (head < knownHead || head > tail) {
            throw new IllegalStateException("the head of its ring is out of range");
        }
        knownHead = head;
        return head;
    }

    /** Returns the head as it was last read. */
    long knownHead() {
        return knownHead;
    }

    /** Asks for the doorbell when the head moves. Look at the head once more afterwards. */
    void announceSleep() {
        words.raiseFlag(Ring.WRITER_SLEEPS);
    }

    boolean isAttached() {
        return words.getAcquire(Ring.ATTACHED) != 0;
    }

    private void publish(long firstWord, int bytes) {
        long next = tail + bytes;
        if (cleared <= next) {
            words.set(offset(next), 0);
            cleared = next + Ring.ALIGNMENT;
        }
        words.setRelease(offset(tail), firstWord);
        tail = next;
    }

    private void clearAhead() {
        long end = Math.min(tail + CLEAR_AHEAD_BYTES, knownHead + capacity);
        long place = cleared;
        for (; place < end; place += Ring.ALIGNMENT) {
            words.set(offset(place), 0);
        }
        cleared = place;
    }

    private long offset(long position) {
        return Ring.RECORDS + (position & (capacity - 1));
    }
}
