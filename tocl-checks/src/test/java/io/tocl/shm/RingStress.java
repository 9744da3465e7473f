package io.tocl.shm;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;
import org.openjdk.jcstress.infra.results.ZZ_Result;

/** The races between the two ends of a ring. */
public final class RingStress {
    private RingStress() {}

    /** Both ends of an empty ring of the smallest size. */
    static final class Ends {
        final MemorySegment memory = Arena.ofAuto().allocate(Ring.RECORDS + Ring.MIN_CAPACITY, 64);
        final RingWriter writer = new RingWriter(memory, 1, 1);
        final RingReader reader = new RingReader(memory);

        /** Returns whether there was room. */
        boolean write(int number) {
            long at = writer.claim(Long.BYTES);
            if (at >= 0) {
                Words.set(memory, at, number);
                writer.commit(Kind.MESSAGE, number, number, number);
            }
            return at >= 0;
        }

        /** Returns the number in the next record, 0 if there is none, or -1 if its parts differ. */
        int read() {
            if (!reader.next()) {
                return 0;
            }
            int tag = reader.tag();
            boolean whole = reader.source() == tag && reader.target() == tag && reader.word(0) == tag;
            reader.consume();
            return whole ? tag : -1;
        }

        void fill() {
            for (int number = 1; write(number); ) {
                number++;
            }
        }
    }

    @JCStressTest
    @State
    @Outcome(
            id = {"0, 0", "0, 1", "1, 0", "1, 2"},
            expect = ACCEPTABLE,
            desc = "Whole records, in order")
    @Outcome(expect = FORBIDDEN, desc = "A torn record, or one out of order")
    public static class Publishing {
        private final Ends ends = new Ends();

        @Actor
        public void writer() {
            ends.write(1);
            ends.write(2);
        }

        @Actor
        public void reader(II_Result result) {
            result.r1 = ends.read();
            result.r2 = ends.read();
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "1, 2", expect = ACCEPTABLE, desc = "The old records are intact")
    @Outcome(expect = FORBIDDEN, desc = "The writer has reused a place that was being read")
    public static class Wrapping {
        private final Ends ends = new Ends();

        public Wrapping() {
            ends.fill();
        }

        @Actor
        public void writer() {
            ends.write(100);
            ends.write(101);
        }

        @Actor
        public void reader(II_Result result) {
            result.r1 = ends.read();
            ends.reader.publishHead(false);
            result.r2 = ends.read();
            ends.reader.publishHead(false);
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "false, true", expect = FORBIDDEN, desc = "The reader sleeps on a record, and no bell rings")
    @Outcome(expect = ACCEPTABLE, desc = "The reader sees the record, or the writer the sleeper")
    public static class SleepingReader {
        private final Ends ends = new Ends();

        @Actor
        public void writer(ZZ_Result result) {
            ends.writer.claim(0);
            result.r1 = ends.writer.commit(Kind.MESSAGE, 1, 1, 1);
        }

        @Actor
        public void reader(ZZ_Result result) {
            result.r2 = ends.reader.announceSleep();
        }
    }

    @JCStressTest
    @State
    @Outcome(id = "true, false", expect = FORBIDDEN, desc = "The writer sleeps though there is room, and no bell rings")
    @Outcome(expect = ACCEPTABLE, desc = "The writer sees the room, or the reader the sleeper")
    public static class SleepingWriter {
        private final Ends ends = new Ends();

        public SleepingWriter() {
            ends.fill();
            ends.read();
        }

        @Actor
        public void writer(ZZ_Result result) {
            ends.writer.announceSleep();
            result.r1 = ends.writer.head() == 0;
        }

        @Actor
        public void reader(ZZ_Result result) {
            result.r2 = ends.reader.publishHead(false);
        }
    }
}
