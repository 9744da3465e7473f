package io.tocl.durable;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;

/** A {@link LargeFile} that is being written, and is no message yet. One thread at a time uses it. */
@SuppressWarnings("ByteBufferBackingArray") // Disk.buffer makes them all
final class Draft implements AutoCloseable {
    private static final Pattern FILE = Pattern.compile("\\p{XDigit}{16}\\.draft");
    private static final int COPY_BYTES = 64 << 10;

    final long length;
    final long salt = ThreadLocalRandom.current().nextLong();
    private final Path path;
    private final RandomAccessFile file;
    private final Runnable onClose;
    private final ByteBuffer buffer = Disk.buffer(COPY_BYTES);
    private long offset;

    Draft(Path folder, long length, Runnable onClose) throws IOException {
        this.length = length;
        this.onClose = onClose;
        path = folder.resolve(HexFormat.of().toHexDigits(salt) + ".draft");
        file = Disk.openToWrite(path);
    }

    static boolean isLeftOver(Path file) {
        return FILE.matcher(Disk.nameOf(file)).matches();
    }

    /** Returns how much of the payload it has. */
    long offset() {
        return offset;
    }

    /** Returns the length that the next part must have; 0 once all are written. */
    int nextPartBytes() {
        return (int) Math.min(LargeFile.PART_BYTES, length - offset);
    }

    /** Writes the next part. After the last, the file is on the disk. */
    void write(MemorySegment part) {
        try {
            if (offset == 0) {
                writeWord(LargeFile.VERSION);
            }
            CRC32C crc = new CRC32C();
            for (long at = 0; at < part.byteSize(); at += COPY_BYTES) {
                int bytes = (int) Math.min(COPY_BYTES, part.byteSize() - at);
                MemorySegment.copy(part, JAVA_BYTE, at, buffer.array(), 0, bytes);
                crc.update(buffer.array(), 0, bytes);
                file.write(buffer.array(), 0, bytes);
            }
            writeWord(LargeFile.checksum(crc, salt, offset));
            offset += part.byteSize();
            if (offset == length) {
                // Not on this thread, which may be a virtual one: it would block its carrier for seconds.
                Background.uninterrupted(() -> {
                    Disk.syncData(path);
                    return path;
                });
            }
        } catch (IOException e) {
            throw Disk.failure("write", path, e);
        }
    }

    /** Gives the file its final name, on the disk. */
    void moveTo(Path target) throws IOException {
        Files.move(path, target, StandardCopyOption.ATOMIC_MOVE);
        Disk.syncFolder(target.resolveSibling("."));
    }

    private void writeWord(int word) throws IOException {
        file.write(buffer.putInt(0, word).array(), 0, Integer.BYTES);
    }

    /** Deletes the file, unless it was moved. Is called once. */
    @Override
    public void close() {
        Disk.closeQuietly(file);
        Disk.closeQuietly(() -> Files.deleteIfExists(path));
        onClose.run();
    }
}
