package io.tocl.registry;

import io.tocl.os.Log;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a mirror of a cluster's folder, on a thread that runs only while a watch is open. Any thread may call.
 *
 * <p>It reads the files that hints name at once. Being right does not depend on them: every change also changes the
 * folder's time, upon which a regular check reads everything. That check also tests the locks, since a killed process
 * changes no file.
 */
final class FolderFeed implements Feed {
    private static final long MIN_PAUSE_NS = 100_000_000;
    /** The pause is at least this many times as long as the last check, which so takes a bounded share of a core. */
    private static final int PAUSE_FACTOR = 20;
    /** Changes this close together may leave the folder with the same time. */
    private static final long TIME_GRAIN_NS = 2_000_000_000;

    private final ClusterFolder cluster;
    private final FolderReader reader;
    private final Mirror mirror;
    private final Function<Path, FolderHints> hinting;
    private volatile Scope scope = Scope.NOTHING;
    /** The monitor guards it. */
    private @Nullable Thread follower;

    /** Held from reading a file until the mirror has it, so that an old state never replaces a newer one. */
    private final ReentrantLock turn = new ReentrantLock();

    // The turn guards these.
    private @Nullable FileTime folderTime;
    private long folderTimeSeenNs;
    /** Whether everything was read after the last change that can have had this time. */
    private boolean settled;

    private boolean failing;

    FolderFeed(ClusterFolder cluster, Mirror mirror, Function<Path, FolderHints> hinting) {
        this.cluster = cluster;
        this.reader = new FolderReader(cluster);
        this.mirror = mirror;
        this.hinting = hinting;
    }

    @Override
    public synchronized void follow(Scope wanted) {
        scope = wanted;
        if (wanted == Scope.NOTHING && follower != null) {
            follower.interrupt();
            follower = null;
        } else if (wanted != Scope.NOTHING && follower == null) {
            follower = Thread.ofPlatform().daemon().name("tocl-watch").start(this::run);
        }
    }

    @Override
    public void catchUp() throws InterruptedException {
        turn.lockInterruptibly();
        try {
            readAll();
        } catch (IOException e) {
            throw cluster.failure("read the entries", e);
        } finally {
            turn.unlock();
        }
    }

    private void run() {
        try (FolderHints hints = hinting.apply(cluster.path())) {
            long checkNs = System.nanoTime() + MIN_PAUSE_NS;
            while (true) {
                Set<String> hinted = hints.await(checkNs - System.nanoTime());
                turn.lockInterruptibly();
                try {
                    long startNs = System.nanoTime();
                    boolean due = startNs - checkNs >= 0;
                    step(hinted, due);
                    if (due) {
                        long endNs = System.nanoTime();
                        checkNs = endNs + Math.max(MIN_PAUSE_NS, PAUSE_FACTOR * (endNs - startNs));
                    }
                } finally {
                    turn.unlock();
                }
            }
        } catch (InterruptedException lastWatchClosed) {
            turn.lock();
            try {
                shed();
            } finally {
                turn.unlock();
            }
        }
    }

    private void step(Set<String> hinted, boolean checkIsDue) throws InterruptedException {
        try {
            read(hinted);
            if (checkIsDue) {
                check();
                failing = false;
            }
        } catch (IOException e) {
            folderTime = null;
            if (!failing) {
                Log.warn("watches are held up: "
                        + cluster.failure("read the entries", e).getMessage());
            }
            failing = true;
        }
    }

    private void check() throws IOException, InterruptedException {
        shed();
        for (long process : mirror.processes()) {
            if (!cluster.isAlive(process)) {
                mirror.setProcess(process, null);
            }
        }
        if (!timeOfFolder().equals(folderTime) || (!settled && isPastGrain())) {
            readAll();
        }
    }

    private void readAll() throws IOException, InterruptedException {
        FileTime time = timeOfFolder();
        if (!time.equals(folderTime)) {
            folderTimeSeenNs = System.nanoTime();
        }
        boolean last = isPastGrain();
        folderTime = null; // should this be cut short
        Set<String> files = reader.files();
        mirror.retainProcesses(FolderReader.processesAmong(files));
        mirror.retainBindings(files);
        read(files);
        folderTime = time;
        settled = last;
    }

    private void read(Set<String> files) throws IOException, InterruptedException {
        for (long process : FolderReader.processesAmong(files)) {
            mirror.setProcess(process, reader.process(process));
        }
        if (scope == Scope.NAMES) {
            for (String file : files) {
                FolderReader.throwIfInterrupted();
                mirror.setBinding(file, reader.binding(file));
            }
        }
    }

    /** Empties the part of the mirror that no watch needs. */
    private void shed() {
        Scope wanted = scope;
        if (wanted != Scope.NAMES) {
            mirror.retainBindings(Set.of());
        }
        if (wanted == Scope.NOTHING) {
            mirror.retainProcesses(Set.of());
        }
    }

    private boolean isPastGrain() {
        return System.nanoTime() - folderTimeSeenNs > TIME_GRAIN_NS;
    }

    private FileTime timeOfFolder() throws IOException {
        try {
            return Files.getLastModifiedTime(cluster.path());
        } catch (NoSuchFileException deserted) {
            return FileTime.fromMillis(0);
        }
    }
}
