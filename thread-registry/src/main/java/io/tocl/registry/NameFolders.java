package io.tocl.registry;

import io.tocl.Address;
import io.tocl.Entry;
import io.tocl.ToclException;
import io.tocl.os.LifeLock;
import io.tocl.os.PrivateFiles;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Names, each a folder that holds one file called after its holder. Any thread may call.
 *
 * <p>No step takes a lock, so a paused or killed process holds up nobody. A name is claimed by renaming a complete
 * folder onto it, which the system refuses while a file is inside. It is freed by deleting that file. No address is
 * used twice, so a process that comes late to delete a dead holder's file cannot hit the successor's.
 */
final class NameFolders {
    private static final int CACHED_NAMES = 16_384;
    private static final int STRIDE = FileNames.ID_CHARS + 1;

    private record Binding(Address address, File file, Path lock) {}

    private final ClusterFolder cluster;
    private final Cache<String, Binding> cache = new Cache<>(CACHED_NAMES);

    NameFolders(ClusterFolder cluster) {
        this.cluster = cluster;
    }

    void claim(Entry binding) throws IOException {
        Path draft = cluster.newDraft(binding.address().process());
        try {
            PrivateFiles.createFolders(draft);
            Disk.write(draft.resolve(fileName(binding.address())), EntryFormat.ofBinding(binding));
            install(draft, binding.name());
        } catch (IOException | ToclException e) {
            cluster.discard(draft);
            throw e;
        }
    }

    /** Replaces, in one step, the file of a name that its holder has claimed. */
    void rewrite(Entry binding) throws IOException {
        Path folder = cluster.name(binding.name());
        Path file = folder.resolve(fileName(binding.address()));
        if (!Files.exists(file)) {
            // It was deleted by hand, and the folder may be a successor's.
            throw Refusals.notHeld(binding.name(), binding.address());
        }
        Path draft = cluster.newDraft(binding.address().process());
        try {
            Disk.write(draft, EntryFormat.ofBinding(binding));
            Disk.rename(draft, file);
        } catch (IOException e) {
            cluster.discard(draft);
            throw e;
        }
        // A hint for watchers, who listen to the cluster's folder alone. If it fails, their next check sees the change.
        var _ = folder.toFile().setLastModified(System.currentTimeMillis());
    }

    void release(String name, Address address) throws IOException {
        Path folder = cluster.name(name);
        Files.deleteIfExists(folder.resolve(fileName(address)));
        PrivateFiles.tryDelete(folder); // fails, as it should, if a successor is in already
    }

    @Nullable
    Address find(String name) {
        Binding known = cache.get(name);
        if (known != null) {
            if (known.file().exists() && LifeLock.isHeld(known.lock())) {
                return known.address();
            }
            cache.remove(name);
        }
        Path folder = cluster.name(name);
        for (String file : Disk.list(folder)) {
            Address holder = holder(file);
            if (holder != null && cluster.isAlive(holder.process())) {
                cache.put(name, new Binding(holder, folder.resolve(file).toFile(), cluster.lock(holder.process())));
                return holder;
            }
        }
        return null;
    }

    /** Returns the living holder of a name's folder, or else removes the folder and returns null. */
    static @Nullable Address evictDead(Path folder, LongPredicate alive) {
        // A link is removed, not followed: what it leads to is not ours.
        if (!Files.isSymbolicLink(folder)) {
            for (String file : Disk.list(folder)) {
                Address holder = holder(file);
                if (holder != null && alive.test(holder.process())) {
                    return holder;
                }
                Disk.deleteTree(folder, file);
            }
        }
        PrivateFiles.tryDelete(folder);
        return null;
    }

    private void install(Path draft, String name) throws IOException {
        Path folder = cluster.name(name);
        for (int attempt = 1; ; attempt++) {
            try {
                Disk.rename(draft, folder);
                return;
            } catch (IOException occupied) {
                Address holder = evictDead(folder, cluster::isAlive);
                if (holder != null) {
                    throw Refusals.taken(name, holder);
                }
                if (attempt == ClusterFolder.ATTEMPTS) {
                    throw occupied;
                }
            }
        }
    }

    private static String fileName(Address address) {
        return FileNames.ofId(address.host())
                + '-'
                + FileNames.ofId(address.process())
                + '-'
                + FileNames.ofId(address.thread());
    }

    /** Returns the address that a file in a name's folder is called after, or null. */
    static @Nullable Address holder(String file) {
        if (file.length() != 3 * STRIDE - 1
                || !FileNames.hasId(file, 0)
                || !FileNames.hasId(file, STRIDE)
                || !FileNames.hasId(file, 2 * STRIDE)) {
            return null;
        }
        return new Address(FileNames.idAt(file, 0), FileNames.idAt(file, STRIDE), FileNames.idAt(file, 2 * STRIDE));
    }
}
