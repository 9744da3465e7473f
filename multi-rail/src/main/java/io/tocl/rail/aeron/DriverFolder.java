package io.tocl.rail.aeron;

import io.tocl.os.Entropy;
import io.tocl.os.LifeLock;
import io.tocl.os.PrivateFiles;
import io.tocl.spi.OneLine;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The private folder of an embedded driver, {@code tocl-aeron-ID}, beside the lock {@code tocl-aeron-ID.lock} that shows
 * whether its process lives. One thread calls at a time.
 */
final class DriverFolder {
    private static final String PREFIX = "tocl-aeron-";
    private static final String LOCK = ".lock";
    private static final Pattern NAME = Pattern.compile('(' + PREFIX + "[0-9a-f]{16})(\\" + LOCK + ")?");

    private final Path shmDir;
    private final Path folder;
    private final LifeLock lock;

    /** Makes the folder, and removes those of dead processes. */
    DriverFolder(Path shmDir) throws IOException {
        this.shmDir = shmDir;
        String name = PREFIX + HexFormat.of().formatHex(Entropy.bytes(Long.BYTES));
        folder = shmDir.resolve(name);
        PrivateFiles.createFolders(shmDir);
        lock = LifeLock.acquire(shmDir.resolve(name + LOCK));
        try {
            PrivateFiles.createFolders(folder);
        } catch (IOException e) {
            lock.close();
            throw e;
        }
        sweep();
    }

    /** The driver deletes its folder and makes it anew for all to read, so it gets one inside the private one. */
    Path driverDir() {
        return folder.resolve("driver");
    }

    /** Aeron claims pages by touching them, which a full file system answers with a signal. So ask first. */
    void checkRoom(long bytes) throws IOException {
        long freeBytes = folder.toFile().getUsableSpace();
        if (freeBytes < bytes) {
            throw new IOException("Aeron needs " + Math.ceilDiv(bytes, 1024) + " KiB in "
                    + OneLine.quote(shmDir.toString()) + ", which has " + freeBytes / 1024
                    + " KiB free; make room, or choose another tocl.shm.dir");
        }
    }

    /** Removes this user's folders of dead processes, in any order: a missing lock file proves a death too. */
    void sweep() {
        for (String name : list(shmDir)) {
            Matcher ours = NAME.matcher(name);
            if (ours.matches()
                    && isThisUsers(shmDir.resolve(name))
                    && LifeLock.deleteIfFree(shmDir.resolve(ours.group(1) + LOCK))
                    && !name.endsWith(LOCK)) {
                delete(shmDir.resolve(name));
            }
        }
    }

    void close() {
        sweep();
        delete(folder);
        lock.close();
    }

    private boolean isThisUsers(Path file) {
        try {
            return PrivateFiles.sameOwner(file, folder);
        } catch (IOException gone) {
            return false;
        }
    }

    private static void delete(Path file) {
        if (Files.isDirectory(file, LinkOption.NOFOLLOW_LINKS)) {
            for (String name : list(file)) {
                delete(file.resolve(name));
            }
        }
        PrivateFiles.tryDelete(file);
    }

    private static String[] list(Path folder) {
        File file = folder.toFile();
        String[] names = file.list();
        return names == null ? new String[0] : names;
    }
}
