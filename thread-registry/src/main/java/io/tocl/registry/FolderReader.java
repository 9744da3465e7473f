package io.tocl.registry;

import io.tocl.Address;
import io.tocl.Entry;
import io.tocl.Query;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads a cluster's folder for queries and watches. What is missing or damaged is left out. What is there but cannot be
 * read, say for lack of descriptors, is a failure, since it must not pass for a departure. Any thread may call.
 */
final class FolderReader {
    private final ClusterFolder cluster;

    FolderReader(ClusterFolder cluster) {
        this.cluster = cluster;
    }

    List<Entry> query(Query query) throws IOException, InterruptedException {
        Set<String> files = files();
        Map<Long, ProcessEntry> living = new HashMap<>();
        for (long process : processesAmong(files)) {
            ProcessEntry entry = process(process);
            if (entry != null) {
                living.put(process, entry);
            }
        }
        if (query.kind() != Entry.Kind.MAILBOX) {
            return Entries.select(query, living.values());
        }
        List<Entry> found = new ArrayList<>();
        for (String file : files) {
            throwIfInterrupted();
            Entry binding = binding(file);
            if (binding != null && living.containsKey(binding.address().process()) && query.matches(binding)) {
                found.add(binding);
            }
        }
        return Entries.sorted(found);
    }

    /** Returns the names in the cluster's folder. */
    Set<String> files() throws IOException {
        return list(cluster.path());
    }

    /** Returns the entry of a living process, or null. */
    @Nullable
    ProcessEntry process(long process) throws IOException {
        byte[] bytes = cluster.isAlive(process) ? read(cluster.entry(process)) : null;
        ProcessEntry entry = bytes == null ? null : EntryFormat.toProcess(bytes);
        return entry != null && entry.process() == process ? entry : null;
    }

    /** Returns the binding in one of the {@link #files}, whether or not its holder lives, or null. */
    @Nullable
    Entry binding(String file) throws IOException {
        if (!file.startsWith(ClusterFolder.NAME) || !FileNames.isPlain(file)) {
            return null;
        }
        Path folder = cluster.path().resolve(file);
        for (String inner : list(folder)) {
            Address holder = NameFolders.holder(inner);
            byte[] bytes = holder != null && FileNames.isPlain(inner) ? read(folder.resolve(inner)) : null;
            Entry binding = bytes == null ? null : EntryFormat.toBinding(bytes);
            if (binding != null && binding.address().equals(holder)) {
                return binding;
            }
        }
        return null;
    }

    /** Returns the processes whose entries are among some of the {@link #files}. */
    static Set<Long> processesAmong(Set<String> files) {
        Set<Long> processes = new HashSet<>();
        for (String file : files) {
            if (file.startsWith(ClusterFolder.ENTRY) && FileNames.hasId(file, ClusterFolder.PREFIX_CHARS)) {
                processes.add(FileNames.idAt(file, ClusterFolder.PREFIX_CHARS));
            }
        }
        return processes;
    }

    static void throwIfInterrupted() throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
    }

    private static Set<String> list(Path folder) throws IOException {
        Set<String> names = new HashSet<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
            files.forEach(file -> names.add(file.getFileName().toString()));
        } catch (NoSuchFileException | NotDirectoryException gone) {
            return Set.of();
        } catch (DirectoryIteratorException e) {
            if (Files.isDirectory(folder)) {
                throw new IOException(e);
            }
        }
        return names;
    }

    private static byte @Nullable [] read(Path file) throws IOException {
        for (int attempt = 1; ; attempt++) {
            try {
                return Disk.read(file, EntryFormat.MAX_BYTES);
            } catch (IOException e) {
                if (!Files.isRegularFile(file)) {
                    return null;
                }
                if (attempt == 2) { // the first may have come just before the file did
                    throw e;
                }
            }
        }
    }
}
