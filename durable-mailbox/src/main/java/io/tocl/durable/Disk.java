package io.tocl.durable;

import io.tocl.ToclException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Operations on files that an interrupt does not disturb. That rules out a {@link FileChannel} on a user's thread. Any
 * thread may call.
 */
final class Disk {
    private static final byte[] ZEROS = new byte[64 << 10];

    private Disk() {}

    /** Forces a file's data to the disk, including what was written through a mapping of it. */
    static void syncData(Path file) throws IOException {
        try (AsynchronousFileChannel channel = AsynchronousFileChannel.open(file, StandardOpenOption.WRITE)) {
            channel.force(false);
        }
    }

    /** Forces the names in a folder to the disk. */
    static void syncFolder(Path folder) throws IOException {
        try (AsynchronousFileChannel channel = AsynchronousFileChannel.open(folder, StandardOpenOption.READ)) {
            channel.force(true);
        }
    }

    /** Makes a folder and its parents, if they are missing: private to the user, and on the disk. */
    static void createFolder(Path folder) throws IOException {
        Path parent = folder.toAbsolutePath().getParent();
        if (parent == null || Files.isDirectory(folder)) {
            return;
        }
        createFolder(parent);
        Files.createDirectories(
                folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        syncFolder(parent);
    }

    /** Opens a file, and makes it private to the user if it is new. */
    static RandomAccessFile openToWrite(Path file) throws IOException {
        if (Files.notExists(file)) {
            Files.createFile(file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
        }
        return new RandomAccessFile(file.toFile(), "rw");
    }

    /** Opens a file that the folder must hold. */
    static RandomAccessFile openToRead(Path file) throws IOException {
        try {
            return new RandomAccessFile(file.toFile(), "r");
        } catch (FileNotFoundException e) {
            if (Files.notExists(file)) {
                throw Damage.missing(file);
            }
            throw e;
        }
    }

    /** Writes zeros. Unlike a hole, they take their space now, so that a store to their mapping cannot fail later. */
    static void reserve(RandomAccessFile file, long from, long to) throws IOException {
        file.seek(from);
        for (long at = from; at < to; at += ZEROS.length) {
            file.write(ZEROS, 0, (int) Math.min(ZEROS.length, to - at));
        }
    }

    /** Lengthens a file with zeros, and makes it if need be. */
    static void reserve(Path path, long bytes) throws IOException {
        try (RandomAccessFile file = openToWrite(path)) {
            reserve(file, file.length(), bytes);
        }
    }

    /** Counts the zeros that a stretch starts with; in a long one, it may stop early. */
    static int leadingZeros(byte[] bytes, int from, int to) {
        int length = Math.min(to - from, ZEROS.length);
        int other = Arrays.mismatch(bytes, from, from + length, ZEROS, 0, length);
        return other < 0 ? length : other;
    }

    /** Reads until {@code bytes} have come or the file ends, and returns how many came. */
    static int read(RandomAccessFile file, long position, byte[] into, int offset, int bytes) throws IOException {
        file.seek(position);
        int done = 0;
        while (done < bytes) {
            int more = file.read(into, offset + done, bytes - done);
            if (more < 0) {
                break;
            }
            done += more;
        }
        return done;
    }

    static List<Path> list(Path folder) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    static String nameOf(Path file) {
        return String.valueOf(file.getFileName());
    }

    static ByteBuffer buffer(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Closes what nothing more is expected of. */
    static void closeQuietly(AutoCloseable file) {
        try {
            file.close();
        } catch (Exception e) {
            Text.warn("cannot close a file of durable mail: " + Text.messageOf(e));
        }
    }

    /** Returns what to throw when {@code action}, as in "write to", has failed on {@code path}. */
    static ToclException failure(String action, Path path, IOException cause) {
        String reason = switch (cause) {
            case AccessDeniedException e -> "no permission for " + e.getFile();
            case FileAlreadyExistsException e -> e.getFile() + " is a file, not a folder";
            case NoSuchFileException e -> e.getFile() + " does not exist";
            case NotDirectoryException e -> e.getFile() + " is a file, not a folder";
            default -> Text.messageOf(cause);
        };
        String cure = reason.contains("No space") ? "; free some space, or lower the quota" : "";
        return new ToclException(
                "cannot " + action + " " + Text.quote(path) + ": " + Text.oneLine(reason) + cure, cause);
    }
}
