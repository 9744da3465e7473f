package io.tocl.durable;

import io.tocl.ToclException;
import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The sole right to change a folder. The system takes it from a process that dies. Any thread may call. */
final class FolderLock implements AutoCloseable {
    /** The folders that this JVM holds. To open and close one of their lock files again would drop its lock. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path realFolder;
    private final AsynchronousFileChannel channel;

    private FolderLock(Path realFolder, AsynchronousFileChannel channel) {
        this.realFolder = realFolder;
        this.channel = channel;
    }

    /** Makes the folder if it is missing, and locks it. */
    static FolderLock acquire(Path folder) {
        try {
            Disk.createFolder(folder);
            Path real = folder.toRealPath();
            if (!HELD.add(real)) {
                throw inUse(folder, "elsewhere in this process");
            }
            try {
                return new FolderLock(real, lock(folder));
            } catch (IOException | RuntimeException e) {
                HELD.remove(real);
                throw e;
            }
        } catch (IOException e) {
            throw Disk.failure("open", folder, e);
        }
    }

    private static AsynchronousFileChannel lock(Path folder) throws IOException {
        AsynchronousFileChannel channel = AsynchronousFileChannel.open(
                folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        try {
            if (channel.tryLock() == null) {
                throw inUse(folder, "by another process");
            }
            return channel;
        } catch (IOException | RuntimeException e) {
            channel.close();
            throw e;
        }
    }

    private static ToclException inUse(Path folder, String where) {
        return new ToclException("the folder " + Text.quote(folder) + " is in use " + where
                + "; close it there, or take another folder");
    }

    /** Is called once. */
    @Override
    public void close() {
        Disk.closeQuietly(channel);
        HELD.remove(realFolder);
    }
}
