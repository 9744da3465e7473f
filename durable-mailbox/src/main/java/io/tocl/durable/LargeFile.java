package io.tocl.durable;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/**
 * The payload of a message that is too long for a record, in a file of its own. So no size depends on Chronicle's
 * blocks, and nobody waits while it is written. One thread at a time uses an instance.
 *
 * <p>After 4 bytes that hold the version come parts of 1 MiB, the last perhaps shorter. Each is followed by its CRC32C,
 * xor the hash of the salt plus the part's offset in the payload. Numbers are little-endian.
 */
@SuppressWarnings("ByteBufferBackingArray") // Disk.buffer makes them all
final class LargeFile implements AutoCloseable {
    static final int PART_BYTES = 1 << 20;
    static final int VERSION = 1;

    private final Path path;
    private final RandomAccessFile file;
    private final long length;
    private final long salt;
    private final ByteBuffer word = Disk.buffer(Integer.BYTES);
    private long offset;

    /** Opens one for reading. */
    LargeFile(Path path, long length, long salt) throws IOException {
        this.path = path;
        this.length = length;
        this.salt = salt;
        file = Disk.openToRead(path);
    }

    /** Tells whether a payload of this length belongs in one. */
    static boolean isLength(long length) {
        return length > Entries.MOST_PAYLOAD_BYTES && length < Long.MAX_VALUE / 4;
    }

    /** Returns the size of the file for a payload. */
    static long bytesFor(long length) {
        return length + Integer.BYTES * (1 + Math.ceilDiv(length, PART_BYTES));
    }

    static int checksum(CRC32C ofPart, long salt, long offset) {
        return (int) ofPart.getValue() ^ Long.hashCode(salt + offset);
    }

    /** Returns how much was read so far. */
    long offset() {
        return offset;
    }

    boolean hasMore() {
        return offset < length;
    }

    /** Reads and checks the next part, and returns its length. */
    int readPart(byte[] into, int at) throws IOException {
        if (offset == 0 && (!readWord(0) || word.getInt(0) != VERSION)) {
            throw new Damage(path, 0, "the file has an unknown version");
        }
        int bytes = (int) Math.min(PART_BYTES, length - offset);
        long position = bytesFor(offset);
        if (Disk.read(file, position, into, at, bytes) < bytes || !readWord(position + bytes)) {
            throw new Damage(path, position, "the file is cut short");
        }
        CRC32C crc = new CRC32C();
        crc.update(into, at, bytes);
        if (word.getInt(0) != checksum(crc, salt, offset)) {
            throw new Damage(path, position, "the part that starts there fails its checksum");
        }
        offset += bytes;
        return bytes;
    }

    private boolean readWord(long position) throws IOException {
        return Disk.read(file, position, word.array(), 0, Integer.BYTES) == Integer.BYTES;
    }

    @Override
    public void close() {
        Disk.closeQuietly(file);
    }
}
