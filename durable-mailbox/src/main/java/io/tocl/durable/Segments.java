package io.tocl.durable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The segments of a locked folder, and the manifest that lists them. A segment is listed before it takes a message, and
 * deleted only once it is no longer listed. Any thread may call, but only the holder of the store's lock adds one.
 */
final class Segments {
    /** More than the messages of a segment: no run can have got this far beyond what its last manifest says. */
    private static final int SEQUENCE_LEAP_BITS = 20;

    final Path folder;
    final Identity identity;

    /**
     * The first sequence number of this run. It is above all that were ever used, even if a loss of power took their
     * records. It follows the clock, so that it is so even in a folder that was restored from a backup.
     */
    final long firstSequence;

    private final ManifestFiles files;
    private volatile List<Segment> listed;
    private Map<Source, Long> sealedMarks;
    private long nextSequence;
    private long nextNumber;
    private long turn;

    /** Held while files are deleted or synced in the background, which must not meet. */
    private final ReentrantLock tidying = new ReentrantLock();

    private final List<Segment> unlisted = new ArrayList<>();

    /** Opens the folder as its last owner left it, which may have been killed at any step. */
    Segments(Path folder, Identity wanted, boolean skipDamage) throws IOException {
        this.folder = folder;
        files = new ManifestFiles(folder);
        Manifest manifest = files.open(wanted);
        identity = manifest.identity();
        firstSequence = Math.max(
                manifest.nextSequence() + (1 << SEQUENCE_LEAP_BITS), System.currentTimeMillis() << SEQUENCE_LEAP_BITS);
        nextSequence = firstSequence;
        nextNumber = manifest.nextSegment();
        List<Manifest.Listing> listings = new ArrayList<>(manifest.segments());
        while (Files.exists(new Segment(folder, identity, nextNumber).file())) {
            listings.add(new Manifest.Listing(nextNumber++, 0, 0, 0, false));
        }
        Marks marks = new Marks(manifest.marks());
        List<Segment> found = new ArrayList<>();
        for (Manifest.Listing listing : listings) {
            found.add(
                    listing.settled()
                            ? Segment.settled(folder, identity, listing)
                            : recover(listing, marks, skipDamage));
        }
        listed = List.copyOf(found);
        sealedMarks = marks.copy();
        writeManifest();
        Map<String, Segment> byName = found.stream().collect(Collectors.toMap(kept -> kept.name, kept -> kept));
        for (Path file : Disk.list(folder)) {
            if (Segment.isLeftOver(file, byName) || Draft.isLeftOver(file)) {
                Files.delete(file);
            }
        }
        // A restart costs the same whatever the backlog: the acknowledgements that nobody has reached stay closed.
        for (Segment segment : found) {
            if (segment.openAcks(segment.count()).count() == 0 && segment.count() > 0) {
                break;
            }
        }
    }

    /** Returns them, the oldest first. */
    List<Segment> all() {
        return listed;
    }

    synchronized Map<Source, Long> sealedMarks() {
        return sealedMarks;
    }

    /** Notes the marks as they stand with all segments sealed, for the manifests to come. */
    synchronized void setSealedMarks(Map<Source, Long> marks) {
        sealedMarks = marks;
    }

    /** Returns the one to {@link #add} next. */
    synchronized Segment draftNext() {
        return new Segment(folder, identity, nextNumber);
    }

    /** Lists a segment whose file is made. It is among {@link #all} even if this throws. */
    void add(Segment segment, long itsFirstSequence) throws IOException {
        synchronized (this) {
            listed = Stream.concat(listed.stream(), Stream.of(segment)).toList();
            nextNumber = segment.number + 1;
            nextSequence = itsFirstSequence;
        }
        Disk.syncFolder(folder);
        writeManifest();
    }

    /** Deletes those that are spent, and returns what they took of the quota. */
    long deleteSpent() throws IOException {
        tidying.lock();
        try {
            synchronized (this) {
                unlisted.addAll(listed.stream().filter(Segment::isSpent).toList());
                listed =
                        listed.stream().filter(kept -> !unlisted.contains(kept)).toList();
            }
            if (!unlisted.isEmpty()) {
                writeManifest();
            }
            long bytes = 0;
            for (Segment segment : unlisted) {
                segment.delete();
                bytes += segment.bytes();
            }
            unlisted.clear();
            return bytes;
        } finally {
            tidying.unlock();
        }
    }

    /** Forces all messages and acknowledgements to the disk. */
    void syncAll() throws IOException {
        tidying.lock();
        try {
            boolean settledMore = false;
            for (Segment segment : listed) {
                boolean settles = segment.isSealed() && segment.synced() < segment.end();
                settledMore |= settles;
                segment.sync();
                segment.syncAcks();
            }
            if (settledMore) {
                writeManifest();
            }
        } finally {
            tidying.unlock();
        }
    }

    void writeManifest() throws IOException {
        Manifest manifest;
        long itsTurn;
        synchronized (this) {
            List<Manifest.Listing> listings =
                    listed.stream().map(Segment::listing).toList();
            manifest = new Manifest(identity, nextSequence, nextNumber, listings, sealedMarks);
            itsTurn = ++turn;
        }
        files.write(manifest, itsTurn);
    }

    private Segment recover(Manifest.Listing listing, Marks marks, boolean skipDamage) throws IOException {
        try {
            Segment segment = Recovery.scan(folder, identity, listing.number(), marks);
            Recovery.finish(segment, true);
            segment.sync();
            return segment;
        } catch (Damage missing) {
            if (!skipDamage) {
                throw missing;
            }
            Text.warn(missing.finding() + "; its messages are given up");
            return Segment.settled(folder, identity, new Manifest.Listing(listing.number(), 0, 0, 0, true));
        }
    }
}
