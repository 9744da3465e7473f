package io.tocl.durable;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * Which messages of a segment are acknowledged: a mapped file, so that an acknowledgement costs no system call and
 * still outlives its process. Any thread may call.
 *
 * <p>After 8 bytes that hold the version, each 32 messages have a little-endian word of 64 bits, which is stored in one
 * piece. Its low half has their bits and its high half a check of those; a word with no bit set is 0. A word that fails
 * its check counts as 0, which repeats messages and loses none.
 */
final class Acks {
    private static final long VERSION = 1;
    private static final int PER_WORD = 32;
    private static final ValueLayout.OfLong WORD = ValueLayout.JAVA_LONG.withOrder(ByteOrder.LITTLE_ENDIAN);

    private final Path file;
    private final int salt;
    private final Arena arena;
    private final MemorySegment words;
    private volatile int count;
    private boolean dirty;
    private boolean closed;

    private Acks(Path file, int messages, int salt, Arena arena, MemorySegment whole) {
        this.file = file;
        this.salt = salt;
        this.arena = arena;
        whole.set(WORD, 0, VERSION);
        words = whole.asSlice(Long.BYTES);
        int found = 0;
        for (int word = 0; word < words.byteSize() / Long.BYTES; word++) {
            long stored = words.getAtIndex(WORD, word);
            if (stored == encode(word, (int) stored)) {
                // A loss of power may have kept the bits of messages that it took.
                int valid = (int) ((1L << Math.min(PER_WORD, messages - word * PER_WORD)) - 1);
                if (((int) stored & ~valid) != 0) {
                    words.setAtIndex(WORD, word, encode(word, (int) stored & valid));
                }
                found += Integer.bitCount((int) stored & valid);
            } else {
                Text.warn(Text.quote(file) + " is damaged at byte " + (word + 1) * Long.BYTES + ": up to " + PER_WORD
                        + " acknowledgements are lost, and their messages count as waiting");
                words.setAtIndex(WORD, word, 0);
            }
        }
        count = found;
    }

    static int bytesFor(int messages) {
        return (1 + Math.ceilDiv(messages, PER_WORD)) * Long.BYTES;
    }

    /** Maps the file, after making or lengthening it if need be. */
    static Acks open(Path file, int messages, int salt) throws IOException {
        Disk.reserve(file, bytesFor(messages));
        return Background.uninterrupted(() -> {
            try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
                Arena arena = Arena.ofShared();
                return new Acks(
                        file,
                        messages,
                        salt,
                        arena,
                        channel.map(FileChannel.MapMode.READ_WRITE, 0, bytesFor(messages), arena));
            }
        });
    }

    /** Reads the file into memory. What is then acknowledged is not stored. */
    static Acks copyOf(Path file, int messages, int salt) throws IOException {
        byte[] stored;
        try {
            stored = Files.readAllBytes(file);
        } catch (NoSuchFileException _) {
            stored = new byte[0];
        }
        MemorySegment copy = MemorySegment.ofArray(new long[bytesFor(messages) / Long.BYTES]);
        MemorySegment.copy(stored, 0, copy, JAVA_BYTE, 0, Math.min(stored.length, bytesFor(messages)));
        return new Acks(file, messages, salt, Arena.global(), copy);
    }

    int count() {
        return count;
    }

    /** Tells whether a message is acknowledged. After the close nothing is left to hand out, so all are. */
    synchronized boolean has(int ordinal) {
        return closed || (words.getAtIndex(WORD, ordinal / PER_WORD) & (1L << (ordinal % PER_WORD))) != 0;
    }

    /** Acknowledges the messages from {@code from} to just before {@code to}. Returns false if this is closed. */
    synchronized boolean add(int from, int to) {
        if (closed) {
            return false;
        }
        int added = 0;
        for (int at = from; at < to; ) {
            int word = at / PER_WORD;
            int run = Math.min(to - at, PER_WORD - at % PER_WORD);
            int before = (int) words.getAtIndex(WORD, word);
            int after = before | ((-1 >>> (PER_WORD - run)) << (at % PER_WORD));
            words.setAtIndex(WORD, word, encode(word, after));
            added += Integer.bitCount(before ^ after);
            at += run;
        }
        count += added;
        dirty = true;
        return true;
    }

    /** Forces what has changed to the disk. One thread calls this at a time. */
    void sync() throws IOException {
        synchronized (this) {
            if (!dirty) {
                return;
            }
            dirty = false;
        }
        Disk.syncData(file);
    }

    /** Unmaps the file. */
    synchronized void close() {
        if (!closed) {
            closed = true;
            arena.close();
        }
    }

    private long encode(int word, int bits) {
        // Multiplying by an odd number is one to one, so no two sets of bits in a word have the same check.
        int check = (bits ^ salt) * 0x9E37_79B1 + word;
        return bits == 0 ? 0 : ((long) check << Integer.SIZE) | Integer.toUnsignedLong(bits);
    }
}
