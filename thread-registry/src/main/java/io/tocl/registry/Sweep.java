package io.tocl.registry;

import io.tocl.os.LifeLock;
import io.tocl.os.PrivateFiles;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.function.LongPredicate;

/**
 * One pass over a cluster's folder, by one thread, that removes the files of dead processes. Each file names its
 * process and is judged alone, so it does not matter which others are missing, or where an earlier pass stopped.
 */
final class Sweep implements LongPredicate {
    /** A free lock without an entry may be one that a starting process is about to take. */
    private static final long START_GRACE_MS = 60_000;

    private final ClusterFolder cluster;
    private final Set<Long> living = new HashSet<>();

    private Sweep(ClusterFolder cluster) {
        this.cluster = cluster;
    }

    static void run(ClusterFolder cluster) {
        new Sweep(cluster).visitAll(Disk.list(cluster.path()));
    }

    /** If no process lives, sweeps, and removes the folder unless something is left in it. */
    static void runIfDeserted(ClusterFolder cluster) {
        Sweep sweep = new Sweep(cluster);
        String[] files = Disk.list(cluster.path());
        for (String file : files) {
            if (belongsToProcess(file, ClusterFolder.LOCK) && sweep.test(process(file))) {
                return;
            }
        }
        sweep.visitAll(files);
        PrivateFiles.tryDelete(cluster.path());
    }

    /** Tells whether a process lives. Only a yes is remembered, since a starting process looks dead at first. */
    @Override
    public boolean test(long process) {
        if (!living.contains(process) && cluster.isAlive(process)) {
            living.add(process);
        }
        return living.contains(process);
    }

    private void visitAll(String[] files) {
        for (String file : files) {
            try {
                visit(file);
            } catch (InvalidPathException foreign) {
                // This locale cannot spell the name, so the file is none of ours.
            }
        }
    }

    private void visit(String file) {
        Path path = cluster.path().resolve(file);
        if (file.startsWith(ClusterFolder.NAME)) {
            NameFolders.evictDead(path, this);
        } else if (belongsToProcess(file, ClusterFolder.ENTRY) || belongsToProcess(file, ClusterFolder.DRAFT)) {
            if (!test(process(file))) {
                LifeLock.deleteIfFree(cluster.lock(process(file)));
                Disk.deleteTree(cluster.path(), file);
            }
        } else if (belongsToProcess(file, ClusterFolder.LOCK)) {
            long madeMs = path.toFile().lastModified();
            if (madeMs != 0 && System.currentTimeMillis() - madeMs > START_GRACE_MS && !test(process(file))) {
                LifeLock.deleteIfFree(path);
            }
        }
    }

    private static boolean belongsToProcess(String file, String prefix) {
        return file.startsWith(prefix) && FileNames.hasId(file, ClusterFolder.PREFIX_CHARS);
    }

    private static long process(String file) {
        return FileNames.idAt(file, ClusterFolder.PREFIX_CHARS);
    }
}
