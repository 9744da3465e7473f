package io.tocl.os;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A lock on a file that the system releases when its holder dies, and not when it is merely paused. So a free lock
 * proves a death. A lock file's name must be unique, and is never used again. Any thread may call.
 */
public final class LifeLock implements AutoCloseable {
    /**
     * The names of the files that this class has locked. Closing any descriptor of a file drops the JVM's POSIX locks on
     * it, so these must never be opened for a test.
     */
    private static final Set<Path> HELD = new HashSet<>();

    /** The files that another class loader's copy of this class has locked. They stay open, for the same reason. */
    private static final Map<Path, FileChannel> HELD_NEARBY = new HashMap<>();

    /** Guards both, and keeps two tests from overlapping. All class loaders share it. */
    private static final Object MONITOR = FileLock.class;

    private static final int ATTEMPTS = 1000;

    private final Path file;
    private final FileChannel channel;

    private LifeLock(Path file, FileChannel channel) {
        this.file = file;
        this.channel = channel;
    }

    /** Creates {@code file} and holds its lock until {@link #close} or death. */
    public static LifeLock acquire(Path file) throws IOException {
        synchronized (MONITOR) {
            // Between creating and locking, a clean-up may take the file for a left-over and delete it.
            for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
                if (!Files.exists(file)) {
                    PrivateFiles.createFile(file);
                }
                FileChannel channel = openOrNull(file);
                if (channel != null) {
                    boolean held = false;
                    try {
                        held = channel.tryLock() != null && Files.exists(file);
                    } finally {
                        if (!held) {
                            channel.close();
                        }
                    }
                    if (held) {
                        HELD.add(file.getFileName());
                        return new LifeLock(file, channel);
                    }
                }
                LockSupport.parkNanos(1_000_000);
            }
            throw new IOException("another process keeps " + file + " locked");
        }
    }

    /** Returns false only on proof of death: the lock is free or its file is gone. */
    public static boolean isHeld(Path file) {
        return !test(file, false);
    }

    /** Deletes the file if its lock is free. Returns whether its holder is dead. */
    public static boolean deleteIfFree(Path file) {
        return test(file, true);
    }

    /** Deletes the file and releases the lock. */
    @Override
    public void close() {
        synchronized (MONITOR) {
            PrivateFiles.tryDelete(file);
            HELD.remove(file.getFileName());
            Quietly.close(channel);
        }
    }

    private static boolean test(Path file, boolean delete) {
        synchronized (MONITOR) {
            if (HELD.contains(file.getFileName())) {
                return false;
            }
            HELD_NEARBY.values().removeIf(LifeLock::closeIfReleased);
            if (HELD_NEARBY.containsKey(file.getFileName())) {
                return false;
            }
            FileChannel channel = null;
            try {
                channel = openOrNull(file);
                boolean free = channel == null || tryShared(channel);
                if (free && delete) {
                    PrivateFiles.tryDelete(file); // under the lock, so that acquire notices
                }
                return free;
            } catch (OverlappingFileLockException heldInThisJvm) {
                HELD_NEARBY.put(file.getFileName(), channel);
                channel = null;
                return false;
            } catch (IOException noProof) {
                return false;
            } finally {
                Quietly.close(channel);
            }
        }
    }

    private static boolean closeIfReleased(FileChannel channel) {
        try {
            tryShared(channel);
        } catch (OverlappingFileLockException | IOException stillHeld) {
            return false;
        }
        Quietly.close(channel);
        return true;
    }

    /** Shared, so that two processes that test at once do not take each other for the holder. */
    private static boolean tryShared(FileChannel channel) throws IOException {
        return channel.tryLock(0, Long.MAX_VALUE, true) != null;
    }

    private static @Nullable FileChannel openOrNull(Path file) throws IOException {
        try {
            return FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE);
        } catch (NoSuchFileException e) {
            return null;
        }
    }
}
