package io.tocl.durable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One file of a queue, with its acknowledgements and its large messages. It grows until it is sealed, and is deleted
 * whole once all its messages are acknowledged. A message's ordinal is its place in its segment, from 0. Only the
 * holder of the store's lock makes it grow or seals it; any thread may call the rest.
 */
final class Segment {
    /** More than any holds. */
    static final int MOST_MESSAGES = 1 << 20;

    /** Chronicle's name for a day's file. Segment 0 is the first day of 1970, and so on. */
    private static final DateTimeFormatter NAME = DateTimeFormatter.ofPattern("yyyyMMdd'F'", Locale.ROOT);

    private static final Pattern FILE = Pattern.compile("(\\+?\\d{8,}F)\\.(?:cq4|acks|(\\d{1,9})\\.large)");

    final long number;
    final int salt;
    final String name;
    private final Path folder;

    /** Held during a sync, so that of two threads neither misses a failure that the system reports only once. */
    private final ReentrantLock syncing = new ReentrantLock();

    private volatile @Nullable IOException syncFailure;

    /** Written before {@link #end} and {@link #sealed}. Who has not read those since may see an older value. */
    private int count;

    private long otherBytes;
    private volatile int end;
    private volatile int synced;
    private volatile boolean sealed;
    private volatile boolean abandoned;
    private volatile @Nullable Acks acks;

    /** Makes one that is empty and can grow. */
    Segment(Path folder, Identity identity, long number) {
        this.folder = folder;
        this.number = number;
        salt = Long.hashCode(identity.id() + number);
        name = NAME.format(LocalDate.ofEpochDay(number));
    }

    /** Returns a sealed one, all of which is on the disk. */
    static Segment settled(Path folder, Identity identity, Manifest.Listing listing) {
        Segment segment = new Segment(folder, identity, listing.number());
        segment.grow(listing.end(), listing.count(), listing.otherBytes());
        segment.synced = listing.end();
        segment.seal();
        return segment;
    }

    /** Tells whether a file is a segment's, but belongs to none of these, which are given by name. */
    static boolean isLeftOver(Path file, Map<String, Segment> kept) {
        Matcher parts = FILE.matcher(Disk.nameOf(file));
        if (!parts.matches()) {
            return false;
        }
        Segment owner = kept.get(parts.group(1));
        return owner == null || (parts.group(2) != null && Integer.parseInt(parts.group(2)) >= owner.count);
    }

    Path file() {
        return folder.resolve(name + ".cq4");
    }

    Path acksFile() {
        return folder.resolve(name + ".acks");
    }

    Path largeFile(int ordinal) {
        return folder.resolve(name + "." + ordinal + ".large");
    }

    int count() {
        return count;
    }

    /** Returns where its last record ends. */
    int end() {
        return end;
    }

    /** Returns how much of its file is known to be on the disk. */
    int synced() {
        return synced;
    }

    /** Returns what it takes of the quota. */
    long bytes() {
        return end + otherBytes;
    }

    void grow(int newEnd, int messages, long moreOtherBytes) {
        count += messages;
        otherBytes += moreOtherBytes;
        end = newEnd;
    }

    void seal() {
        sealed = true;
    }

    boolean isSealed() {
        return sealed;
    }

    /** Tells whether nothing in it will be needed again. */
    boolean isSpent() {
        return sealed && (abandoned || acknowledged() >= count);
    }

    /** Returns 0 until its acknowledgements are open. */
    int acknowledged() {
        Acks open = acks;
        return open == null ? 0 : open.count();
    }

    /** Makes a sealed one spent, whatever is acknowledged. */
    void abandon() {
        abandoned = true;
    }

    /** Opens its acknowledgements with room for so many messages, unless they are open. */
    synchronized Acks openAcks(int messages) throws IOException {
        Acks open = acks;
        if (open == null) {
            open = Acks.open(acksFile(), messages, salt);
            acks = open;
        }
        return open;
    }

    /** Does what {@link Acks#add} does. */
    boolean acknowledge(int from, int to) {
        Acks open = acks;
        return open != null && open.add(from, to);
    }

    void syncAcks() throws IOException {
        Acks open = acks;
        if (open != null) {
            open.sync();
        }
    }

    boolean hasFailed() {
        return syncFailure != null;
    }

    Manifest.Listing listing() {
        boolean settled = sealed && synced == end; // first, so that the figures are final if it is
        return new Manifest.Listing(number, end, count, otherBytes, settled);
    }

    /** Forces all that was written to the disk. After one failure, nothing tells what is there, so all calls fail. */
    void sync() throws IOException {
        syncing.lock();
        try {
            IOException earlier = syncFailure;
            if (earlier != null) {
                throw earlier;
            }
            int written = end;
            if (synced < written) {
                Disk.syncData(file());
                synced = written;
            }
        } catch (IOException e) {
            syncFailure = e;
            throw e;
        } finally {
            syncing.unlock();
        }
    }

    /** Deletes its files. */
    void delete() throws IOException {
        closeAcks();
        for (Path file : Disk.list(folder)) {
            if (Disk.nameOf(file).startsWith(name + ".")) {
                Files.deleteIfExists(file);
            }
        }
    }

    void closeAcks() {
        Acks open = acks;
        if (open != null) {
            open.close();
        }
    }
}
