package io.tocl.shm;

import io.tocl.os.PrivateFiles;
import io.tocl.spi.LongMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.function.LongPredicate;

/** The regions that this process has mapped: its own, and those of loans that it has received. */
final class Regions {
    private final ShmFiles files;
    private final Runnable onAdded;
    /** Replaced as a whole, under the monitor. */
    private volatile LongMap<Region> byId = new LongMap<>();

    Regions(ShmFiles files, Runnable onAdded) {
        this.files = files;
        this.onAdded = onAdded;
    }

    /** For the polling thread: returns the region of a loan that {@code sender} has sent, mapping it if need be. */
    Region find(long owner, long id, long sender) {
        Region region = byId.get(id);
        if (region != null) {
            return region;
        }
        try {
            try {
                region = Region.open(files.region(owner, id), files.self(), owner, id);
            } catch (NoSuchFileException ownerHasGone) {
                region = Region.open(files.region(sender, id), files.self(), owner, id);
            }
        } catch (IOException e) {
            throw new IllegalStateException("the memory of its loan cannot be mapped: " + e, e);
        }
        add(region);
        return region;
    }

    /**
     * Sees to it that {@code receiver} will be able to map a region, even if its owner leaves first: by a second name
     * for the file, which lasts as long as the mapping here. Returns false if it is too late for that. Any thread may
     * call.
     */
    boolean keepFor(Region region, long receiver) {
        if (region.kept || region.owner == receiver) {
            return true;
        }
        synchronized (this) {
            try {
                if (!region.kept) {
                    Files.createLink(files.region(files.self(), region.id), region.file);
                    region.kept = true;
                }
                return true;
            } catch (IOException | UnsupportedOperationException e) {
                return false;
            }
        }
    }

    /** For the polling thread: unmaps others' regions that have had their day. */
    void dropRetired(LongPredicate isAlive) {
        for (Region region : byId.values()) {
            if (region.owner != files.self()
                    && (region.isRetired() || !isAlive.test(region.owner))
                    && region.guests.get() == 0
                    && !region.holders.isAnyUsedHere(isAlive)) {
                drop(region);
            }
        }
    }

    boolean isEmpty() {
        return byId.size() == 0;
    }

    synchronized void add(Region region) {
        LongMap<Region> next = byId.copy();
        next.put(region.id, region);
        byId = next;
        onAdded.run();
    }

    synchronized void remove(Region region) {
        LongMap<Region> next = byId.copy();
        next.remove(region.id);
        byId = next;
    }

    /** Call it after the pool's close. */
    void close() {
        byId.values().forEach(this::drop);
    }

    private synchronized void drop(Region region) {
        remove(region);
        region.unmap();
        if (region.kept) {
            PrivateFiles.tryDelete(files.region(files.self(), region.id));
        }
    }
}
