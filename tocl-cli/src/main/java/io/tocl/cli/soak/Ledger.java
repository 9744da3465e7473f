package io.tocl.cli.soak;

import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.tocl.cli.process.Failure;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/**
 * One process's accounts, in a mapped file, so that they can be read after it was killed. Any thread may call.
 *
 * <pre>
 * words 0 to 5   the {@link Account}s
 * then           for each talker: its talk's seed in the upper 56 bits, and how many of its messages are flushed
 * </pre>
 */
final class Ledger implements AutoCloseable {
    private static final VarHandle WORD = JAVA_LONG.arrayElementVarHandle();
    private static final int TALKERS = Account.values().length;
    private static final long COUNT_MASK = 0xff;

    private final Arena arena = Arena.ofShared();
    private final MemorySegment words;

    /** What is counted. Each sent message ends as answered or abandoned, unless its own process is killed. */
    enum Account {
        SENT(0),
        /** The listener has said that it checked them. */
        ANSWERED(1),
        /** The listener's process was lost before it answered. */
        ABANDONED(2),
        CHECKED_FROM_PROCESS(3),
        CHECKED_FROM_HOST(4),
        CHECKED_FROM_AFAR(5);

        private final long word;

        Account(long word) {
            this.word = word;
        }
    }

    Ledger(Path folder, long process, int talkers) {
        Path file = folder.resolve("ledger-" + Long.toHexString(process));
        try (FileChannel channel = FileChannel.open(file, CREATE, READ, WRITE)) {
            words = channel.map(FileChannel.MapMode.READ_WRITE, 0, (long) (TALKERS + talkers) * Long.BYTES, arena);
        } catch (IOException e) {
            throw new Failure("cannot map " + file + ": " + e, e);
        }
    }

    void add(Account account, long count) {
        var _ = (long) WORD.getAndAdd(words, 0L, account.word, count);
    }

    long get(Account account) {
        return (long) WORD.getVolatile(words, 0L, account.word);
    }

    void noteFlushed(int talker, long seed, int count) {
        WORD.setVolatile(words, 0L, (long) TALKERS + talker, (seed & ~COUNT_MASK) | count);
    }

    /** Returns how many messages of a talk its talker knew to have arrived. */
    int flushed(int talker, long seed) {
        long word = (long) WORD.getVolatile(words, 0L, (long) TALKERS + talker);
        return (word & ~COUNT_MASK) == (seed & ~COUNT_MASK) ? (int) (word & COUNT_MASK) : 0;
    }

    @Override
    public void close() {
        arena.close();
    }
}
