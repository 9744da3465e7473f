package io.tocl.registry;

import io.tocl.ToclException;
import io.tocl.os.LifeLock;
import io.tocl.os.PrivateFiles;
import io.tocl.spi.OneLine;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Where the files of one cluster lie. Any thread may call.
 *
 * <pre>
 * c-CLUSTER/
 *   l-PROCESS                     locked while the process lives; made before its other files
 *   p-PROCESS                     its entry
 *   n-NAME/HOST-PROCESS-THREAD    a binding
 *   t-PROCESS-COUNT               a draft, renamed into place when it is complete
 *   secret/ID                     the secret
 * </pre>
 */
final class ClusterFolder {
    static final String LOCK = "l-";
    static final String ENTRY = "p-";
    static final String NAME = "n-";
    static final String DRAFT = "t-";
    static final int PREFIX_CHARS = 2;

    /** Bounds the retries of a step that fails only when another process has just completed one. */
    static final int ATTEMPTS = 1000;

    private final Path path;
    private final AtomicLong drafts = new AtomicLong();

    ClusterFolder(Path root, String cluster) {
        path = root.toAbsolutePath().resolve("c-" + FileNames.ofText(cluster));
    }

    Path path() {
        return path;
    }

    Path lock(long process) {
        return path.resolve(LOCK + FileNames.ofId(process));
    }

    Path entry(long process) {
        return path.resolve(ENTRY + FileNames.ofId(process));
    }

    Path name(String name) {
        return path.resolve(NAME + FileNames.ofText(name));
    }

    Path secret() {
        return path.resolve("secret");
    }

    Path newDraft(long process) {
        return path.resolve(DRAFT + FileNames.ofId(process) + '-' + drafts.incrementAndGet());
    }

    void discard(Path draft) {
        Disk.deleteTree(path, path.relativize(draft).toString());
    }

    boolean isAlive(long process) {
        return LifeLock.isHeld(lock(process));
    }

    /** Takes the lock of a new process, whose file also keeps the folder from being removed. */
    LifeLock enter(long process) throws IOException {
        for (int attempt = 1; ; attempt++) {
            try {
                PrivateFiles.createFolders(path);
                return LifeLock.acquire(lock(process));
            } catch (NoSuchFileException | FileAlreadyExistsException e) {
                // The last process to leave removes the folder, perhaps just now.
                if (attempt == ATTEMPTS) {
                    throw e;
                }
            }
        }
    }

    /** Refuses a folder that another user made, who could have planted entries and a secret in it. */
    void checkOwner(Path mine) throws IOException {
        if (!PrivateFiles.sameOwner(path, mine)) {
            throw new ToclException(
                    OneLine.quote(path) + " belongs to another user; set tocl.directory to a folder of your own");
        }
    }

    /** Like {@link #checkOwner}, for a process that has no file here yet. A missing folder passes. */
    void checkOwnerByProbe() throws IOException {
        for (int attempt = 0; attempt < ATTEMPTS && Files.isDirectory(path); attempt++) {
            Path probe = newDraft(Ids.newProcess());
            try {
                PrivateFiles.createFile(probe);
                checkOwner(probe);
                return;
            } catch (NoSuchFileException swept) {
                // The probe belongs to no living process, so any sweep may take it.
            } finally {
                PrivateFiles.tryDelete(probe);
            }
        }
    }

    ToclException failure(String action, IOException cause) {
        return new ToclException(
                "cannot " + action + " in " + OneLine.quote(path) + " (" + OneLine.escape(cause)
                        + "); set tocl.directory to a writable folder with free space and file locks",
                cause);
    }
}
