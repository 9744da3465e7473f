package io.tocl.shm;

import io.tocl.spi.Batch;
import java.lang.foreign.MemorySegment;

/** The reading end of a {@link Ring}, which stands on one record at a time. One thread uses it at a time. */
final class RingReader {
    private final MemorySegment memory;
    private final RingWords words;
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
        words = new RingWords(memory);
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
            long word = words.getAcquire((long) Ring.RECORDS + index);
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
            if (index == 0) { // a ring of nothing but padding would keep this loop going for ever
                throw new IllegalStateException("its ring begins with padding");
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
        return words.get(at + Ring.SOURCE);
    }

    long target() {
        return words.get(at + Ring.TARGET);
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
        return words.get(payloadOffset() + (long) index * Long.BYTES);
    }

    /**
     * Describes this record, a whole message, and those after it that have the same source and target. It then stands
     * on the last of them.
     */
    void gather(Batch batch, int limit) {
        long source = source();
        long target = target();
        long end = Math.min(at + Batch.MAX_BYTES, (long) Ring.RECORDS + capacity);
        long last = at;
        long word = firstWord;
        for (int count = 0; ; ) {
            batch.put(count++, (int) word, (int) last + Ring.PAYLOAD, Ring.payloadBytes(word));
            long next = last + Ring.recordBytes(Ring.payloadBytes(word));
            long nextWord = count < limit && next < end ? words.getAcquire(next) : 0;
            if (Ring.kind(nextWord) != Kind.MESSAGE
                    || Ring.payloadBytes(nextWord) > Batch.MAX_MESSAGE_BYTES
                    || next + Ring.recordBytes(Ring.payloadBytes(nextWord)) > end
                    || words.get(next + Ring.SOURCE) != source
                    || words.get(next + Ring.TARGET) != target) {
                break;
            }
            last = next;
            word = nextWord;
        }
        head += last - at;
        at = last;
        firstWord = word;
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
        words.setRelease(Ring.HEAD, head);
        // A writer lacks room only with more than an eighth unread, so the fence can be rare.
        if (!awaited && head - headAtLastWake < capacity / 8) {
            return false;
        }
        headAtLastWake = head;
        return words.takeFlag(Ring.WRITER_SLEEPS);
    }

    /** Asks for the doorbell at the next record. Returns false if one is here already. */
    boolean announceSleep() {
        words.raiseFlag(Ring.READER_SLEEPS);
        return !next();
    }

    /** Spares the writer the doorbell. */
    void announceWaking() {
        words.setRelease(Ring.READER_SLEEPS, 0);
    }
}
