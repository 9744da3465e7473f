package io.tocl.shm;

import io.tocl.os.LifeLock;
import io.tocl.os.PrivateFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;

/**
 * The names of one process's files in the shared-memory folder, and the removal of dead processes' files. Each name
 * starts with the process that made the file, so its lock decides over all of them. Any thread may call.
 */
final class ShmFiles {
    private static final String PREFIX = "tocl-";

    private final Path folder;
    private final long self;

    ShmFiles(Path folder, long self) {
        this.folder = folder;
        this.self = self;
    }

    Path folder() {
        return folder;
    }

    long self() {
        return self;
    }

    Path lock(long process) {
        return file(process, "lock");
    }

    Path socket(long process) {
        return file(process, "socket");
    }

    Path ring(long writer, long reader) {
        return file(writer, "ring." + Long.toHexString(reader));
    }

    Path stage(long writer, long reader) {
        return file(writer, "stage." + Long.toHexString(reader));
    }

    /** {@code keeper} owns the region, or has made a second name for it. */
    Path region(long keeper, long region) {
        return file(keeper, "pool." + Long.toHexString(region));
    }

    /** Returns false only on proof of death. */
    boolean isAlive(long process) {
        return process == self || LifeLock.isHeld(lock(process));
    }

    /** Deletes this user's files of dead processes, in any order: a missing lock file proves a death too. */
    void sweep() {
        String[] names = folder.toFile().list();
        Map<Long, Boolean> alive = new HashMap<>();
        for (String name : names == null ? new String[0] : names) {
            long maker = makerOf(name);
            if (maker == 0 || maker == self || alive.getOrDefault(maker, false) || !isThisUsers(name)) {
                continue;
            }
            if (!alive.containsKey(maker)) {
                alive.put(maker, !LifeLock.deleteIfFree(lock(maker)));
            }
            Path file = folder.resolve(name);
            if (!alive.getOrDefault(maker, true) && !file.equals(lock(maker))) {
                PrivateFiles.tryDelete(file);
            }
        }
    }

    private boolean isThisUsers(String name) {
        try {
            return PrivateFiles.sameOwner(folder.resolve(name), lock(self));
        } catch (IOException gone) {
            return false;
        }
    }

    private Path file(long maker, String rest) {
        return folder.resolve(PREFIX + Long.toHexString(maker) + '.' + rest);
    }

    /** Returns 0 for a name that is not one of ours. */
    private static long makerOf(String name) {
        int dot = name.indexOf('.');
        if (!name.startsWith(PREFIX) || dot < 0) {
            return 0;
        }
        String rest = name.substring(dot + 1);
        boolean known = rest.equals("lock")
                || rest.equals("socket")
                || rest.startsWith("ring.")
                || rest.startsWith("stage.")
                || rest.startsWith("pool.");
        try {
            return known ? HexFormat.fromHexDigitsToLong(name, PREFIX.length(), dot) : 0;
        } catch (IllegalArgumentException noId) {
            return 0;
        }
    }
}
