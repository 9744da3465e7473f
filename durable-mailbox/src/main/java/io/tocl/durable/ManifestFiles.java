package io.tocl.durable;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.tocl.ToclException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The two copies of a folder's {@link Manifest}. They are overwritten in place, one after the other, so that a crash
 * spoils at most one. Unlike a rename, that works on a full disk, where it is the way to free space. Any thread may
 * call.
 *
 * <pre>
 * version:8 "ToCLdur" length:32 manifest crc32c:32     the length and the checksum cover all before the checksum
 * </pre>
 */
@SuppressWarnings("ByteBufferBackingArray") // Disk.buffer makes them all
final class ManifestFiles {
    private static final byte VERSION = 1;
    private static final byte[] MAGIC = "ToCLdur".getBytes(US_ASCII);
    private static final int LENGTH_AT = 8;
    private static final int HEADER_BYTES = 12;

    /** A reader that holds no lock may meet each copy just as it is written. */
    private static final int READ_ATTEMPTS = 3;

    private final Path folder;
    private final List<Path> copies;
    private long writtenTurn;

    ManifestFiles(Path folder) {
        this.folder = folder;
        copies = List.of(folder.resolve("manifest.1"), folder.resolve("manifest.2"));
    }

    /** Returns null for a folder that has no manifest and needs none. Changes nothing. */
    @Nullable
    Manifest read() throws IOException {
        for (int attempt = 0; attempt < READ_ATTEMPTS; attempt++) {
            for (Path copy : copies) {
                ByteBuffer stored = intact(copy);
                if (stored != null) {
                    if (stored.get(0) != VERSION) {
                        throw new ToclException(Text.quote(folder) + " has the format " + stored.get(0)
                                + ", and this release reads " + VERSION + "; use a later ToCL");
                    }
                    try {
                        return Manifest.read(
                                stored.limit(stored.getInt(LENGTH_AT)).position(HEADER_BYTES));
                    } catch (BufferUnderflowException | IllegalArgumentException e) {
                        throw new ToclException(
                                Text.quote(copy) + " is malformed before byte " + stored.position()
                                        + "; delete it, so that its twin is used",
                                e);
                    }
                }
            }
        }
        // Nothing is stored before both copies are complete, so until then a crash leaves a folder that is as new.
        if (Disk.list(folder).stream().map(Disk::nameOf).noneMatch(name -> name.endsWith(".cq4"))) {
            return null;
        }
        throw new ToclException(Text.quote(folder) + " holds a queue, but manifest.1 and manifest.2 are missing or"
                + " damaged from byte 0 on; restore one of them, or take another folder");
    }

    /** Returns the manifest of a locked folder, after making it or mending a copy if need be. */
    synchronized Manifest open(Identity wanted) throws IOException {
        Manifest manifest = read();
        if (manifest == null) {
            manifest = Manifest.empty(wanted);
            overwrite(copies, manifest);
            Disk.syncFolder(folder);
        } else if (!manifest.identity().isLike(wanted)) {
            throw new ToclException(
                    Text.quote(folder) + " is " + manifest.identity() + ", not " + wanted + "; take another folder");
        }
        for (Path copy : copies) {
            if (intact(copy) == null) {
                Text.warn(Text.quote(copy) + " is torn or damaged from byte 0 on, and is restored from its twin");
                overwrite(List.of(copy), manifest);
                Disk.syncFolder(folder);
            }
        }
        return manifest;
    }

    /** Puts a manifest on the disk, unless that of a later turn is there already. */
    synchronized void write(Manifest manifest, long turn) throws IOException {
        if (turn > writtenTurn) {
            overwrite(copies, manifest);
            writtenTurn = turn;
        }
    }

    private static void overwrite(List<Path> files, Manifest manifest) throws IOException {
        ByteBuffer out = Disk.buffer(HEADER_BYTES + manifest.mostBytes() + Integer.BYTES);
        manifest.write(out.put(VERSION).put(MAGIC).putInt(0));
        out.putInt(LENGTH_AT, out.position());
        out.putInt(checksum(out, out.position()));
        for (Path file : files) {
            Disk.reserve(file, out.position());
        }
        for (Path file : files) {
            try (RandomAccessFile copy = Disk.openToWrite(file)) {
                copy.write(out.array(), 0, out.position());
            }
            Disk.syncData(file);
        }
    }

    private static @Nullable ByteBuffer intact(Path copy) throws IOException {
        if (Files.notExists(copy)) {
            return null;
        }
        ByteBuffer stored = ByteBuffer.wrap(Files.readAllBytes(copy)).order(ByteOrder.LITTLE_ENDIAN);
        int length = stored.capacity() < HEADER_BYTES ? 0 : stored.getInt(LENGTH_AT);
        boolean intact = length >= HEADER_BYTES
                && length <= stored.capacity() - Integer.BYTES
                && stored.getInt(length) == checksum(stored, length);
        return intact ? stored : null;
    }

    private static int checksum(ByteBuffer bytes, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes.array(), 0, length);
        return (int) crc.getValue();
    }
}
