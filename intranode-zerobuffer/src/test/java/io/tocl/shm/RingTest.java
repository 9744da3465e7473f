package io.tocl.shm;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tocl.spi.Batch;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.SplittableRandom;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RingTest {
    private static final int LAST = -1;

    private MemorySegment memory;
    private RingWriter writer;
    private RingReader reader;

    @Test
    void aRingOfTheSmallestSizeWrapsAMillionTimes() {
        open(Ring.MIN_CAPACITY);
        SplittableRandom random = new SplittableRandom(1);
        long written = 0;
        long read = 0;
        while (writer.tail() / Ring.MIN_CAPACITY < 1_000_000) {
            for (int burst = random.nextInt(8); burst > 0 && write(written, 0, Ring.MIN_CAPACITY); burst--) {
                written++;
            }
            for (int burst = random.nextInt(8); burst > 0 && reader.next(); burst--) {
                check(read++, Ring.MIN_CAPACITY);
            }
        }
        while (reader.next()) {
            check(read++, Ring.MIN_CAPACITY);
        }
        assertThat(read).isEqualTo(written);
    }

    @ParameterizedTest
    @ValueSource(ints = {Ring.MIN_CAPACITY, 8192})
    @SuppressWarnings("ThreadPriorityCheck") // the other thread may need this core
    void twoThreadsPassRecordsIntactAndInOrder(int capacity) throws Exception {
        open(capacity);
        int count = 20_000;
        FutureTask<Void> writing = new FutureTask<>(() -> {
            for (int number = 0; number <= count && !Thread.interrupted(); ) {
                if (write(number, number == count ? LAST : 0, capacity)) {
                    number++;
                } else {
                    Thread.yield();
                }
            }
            return null;
        });
        Thread.ofPlatform().daemon().start(writing);
        try {
            long read = 0;
            for (boolean last = false; !last && !Thread.interrupted(); ) {
                if (reader.next()) {
                    last = reader.tag() == LAST;
                    check(read++, capacity);
                } else {
                    Thread.yield();
                }
            }
            assertThat(read).isEqualTo(count + 1);
        } finally {
            writing.cancel(true);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1024, 64 * 1024})
    void batchesHoldEachRecordOnceAndOnlyThoseOfOnePair(int capacity) {
        open(capacity);
        SplittableRandom random = new SplittableRandom(2);
        Batch batch = new Batch();
        int written = 0;
        int read = 0;
        int largest = 0;
        while (read < 200_000) {
            for (int burst = random.nextInt(600);
                    burst > 0 && writer.claim(lengthOf(written, capacity)) >= 0;
                    burst--) {
                writer.commit(Kind.MESSAGE, written / 700, written / 450, written++);
            }
            while (reader.next()) {
                int limit = 1 + random.nextInt(Batch.MAX_MESSAGES);
                long first = reader.payloadOffset();
                reader.gather(batch, limit);
                assertThat(batch.size()).isBetween(1, limit);
                assertThat(batch.spannedBytes()).isLessThanOrEqualTo(Batch.MAX_BYTES);
                for (int i = 0; i < batch.size(); i++, read++) {
                    assertThat(new long[] {batch.tag(i), batch.length(i), batch.offset(i)})
                            .containsExactly(read, lengthOf(read, capacity), first);
                    assertThat(new long[] {reader.source(), reader.target()}).containsExactly(read / 700, read / 450);
                    first += Ring.recordBytes(batch.length(i));
                }
                largest = Math.max(largest, batch.size());
                reader.consume();
                reader.publishHead(false);
            }
        }
        assertThat(read).isEqualTo(written);
        assertThat(largest).isGreaterThan(10);
    }

    private static int lengthOf(int number, int capacity) {
        return number % 1009 == 0 ? Math.min(2000, capacity / 4) : number % 97;
    }

    @Test
    void aClaimThatIsGivenUpLeavesNoRecordBehind() {
        open(1024);
        memory.asSlice(writer.claim(256), 256).fill((byte) 2);
        writer.claim(0);
        writer.commit(Kind.MESSAGE, 1, 2, 3);

        assertThat(reader.next()).isTrue();
        reader.consume();
        assertThat(reader.next()).isFalse();
    }

    @Test
    void onlyASleepingReaderNeedsTheDoorbellAndOnlyOnce() {
        open(1024);
        assertThat(commitEmpty()).isFalse();
        assertThat(reader.announceSleep()).as("may sleep with a record unread").isFalse();
        reader.consume();
        assertThat(reader.announceSleep()).isTrue();

        assertThat(commitEmpty()).isTrue();
        assertThat(commitEmpty()).isFalse();
    }

    @Test
    void aWriterThatSleepsOnAFullRingIsWokenBeforeItIsEmpty() {
        open(1024);
        while (writer.claim(0) >= 0) {
            writer.commit(Kind.MESSAGE, 1, 2, 3);
        }
        writer.announceSleep();

        do {
            assertThat(reader.next()).isTrue();
            reader.consume();
        } while (!reader.publishHead(false));
        assertThat(writer.claim(0)).isPositive();
    }

    @Test
    void whatTheOtherSideWroteIsChecked() {
        open(1024);
        Words.set(memory, Ring.RECORDS, Ring.firstWord(Kind.MESSAGE, 1024, 0));
        assertThatThrownBy(reader::next).hasMessageContaining("past the end");

        Words.set(memory, Ring.RECORDS, Ring.firstWord(Kind.LOAN, 8, 0));
        assertThat(reader.next()).isTrue();
        assertThatThrownBy(() -> reader.word(1)).hasMessageContaining("too short");

        Words.set(memory, Ring.HEAD, 32);
        assertThatThrownBy(writer::head).hasMessageContaining("out of range");

        assertThatThrownBy(() -> new RingReader(memory.asSlice(0, Ring.RECORDS + 1000)))
                .hasMessageContaining("size");
        Words.set(memory, 0, Ring.FORMAT + (1L << 56));
        assertThatThrownBy(() -> new RingReader(memory)).hasMessageContaining("same version");
    }

    @Test
    void aRingOfNothingButPaddingIsRefused() {
        open(Ring.MIN_CAPACITY);
        Words.set(memory, Ring.RECORDS, Ring.firstWord(Ring.PADDING, Ring.MIN_CAPACITY - Ring.PAYLOAD, 0));

        assertThatThrownBy(reader::next).hasMessageContaining("padding");
    }

    private void open(int capacity) {
        memory = Arena.ofAuto().allocate(Ring.RECORDS + capacity, 64);
        writer = new RingWriter(memory, 1, 1);
        reader = new RingReader(memory);
    }

    private boolean commitEmpty() {
        writer.claim(0);
        return writer.commit(Kind.MESSAGE, 1, 2, 3);
    }

    private boolean write(long number, int tag, int capacity) {
        int bytes = sizeOf(number, capacity);
        long at = writer.claim(bytes);
        if (at < 0) {
            return false;
        }
        for (int i = 0; i < bytes; i++) {
            memory.set(JAVA_BYTE, at + i, (byte) (number + i));
        }
        writer.commit(Kind.MESSAGE, number, ~number, tag);
        return true;
    }

    private void check(long number, int capacity) {
        boolean intact = reader.source() == number
                && reader.target() == ~number
                && reader.payloadBytes() == sizeOf(number, capacity);
        for (int i = 0; intact && i < reader.payloadBytes(); i++) {
            intact = memory.get(JAVA_BYTE, reader.payloadOffset() + i) == (byte) (number + i);
        }
        if (!intact) {
            throw new AssertionError("record " + number + " is damaged");
        }
        reader.consume();
        reader.publishHead(false);
    }

    private static int sizeOf(long number, int capacity) {
        return (int) ((number * 0x9E3779B97F4A7C15L) >>> 40) % (capacity / 4 + 1);
    }
}
