package io.tocl.registry;

import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.tocl.os.Quietly;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The system's word of which files in a folder have changed. It is only a short cut: it misses other hosts' writes,
 * overflows in a burst, and may not be there at all. For one thread.
 */
final class FolderHints implements AutoCloseable {
    private final @Nullable WatchService service;

    private FolderHints(@Nullable WatchService service) {
        this.service = service;
    }

    /** Returns hints that never come. */
    static FolderHints none() {
        return new FolderHints(null);
    }

    static FolderHints of(Path folder) {
        WatchService service = null;
        try {
            service = folder.getFileSystem().newWatchService();
            folder.register(service, ENTRY_CREATE, ENTRY_DELETE, ENTRY_MODIFY);
            return new FolderHints(service);
        } catch (IOException | UnsupportedOperationException unavailable) {
            Quietly.close(service);
            return none();
        }
    }

    /** Waits for changes, and returns the names of their files; none if the time runs out. */
    Set<String> await(long timeoutNs) throws InterruptedException {
        Set<String> files = new HashSet<>();
        if (service == null) {
            NANOSECONDS.sleep(timeoutNs);
            return files;
        }
        WatchKey key = service.poll(timeoutNs, NANOSECONDS);
        if (key != null) {
            for (WatchEvent<?> event : key.pollEvents()) {
                if (event.context() instanceof Path file) {
                    files.add(file.toString());
                }
            }
            key.reset();
        }
        return files;
    }

    @Override
    public void close() {
        Quietly.close(service);
    }
}
