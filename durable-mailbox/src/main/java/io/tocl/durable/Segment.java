package io.tocl.durable;

/**
 * One file of a queue, with its acknowledgements and its large messages. It grows until it is sealed, and is deleted
 * whole once all its messages are acknowledged. A message's ordinal is its place in its segment, from 0. Only the
 * holder of the store's lock makes it grow or seals it; any thread may call the rest.
 */
final class Segment {
    /** Chronicle's name for a day's file. Segment 0 is the first day of 1970, and so on. */
    private static final DateTimeFormatter NAME = DateTimeFormatter.ofPattern("yyyyMMdd'F'", Locale.ROOT);

    private static final Pattern FILE = Pattern.compile("(\\+?\\d{8,}F)\\.(?:cq4|acks|(\\d{1,9})\\.large)");

    final long number;
    final int salt;
    final String name;
    private final Path folder;

    /** Held during a sync, so that of two threads neither misses a failure that the system reports only once. */
    private final ReentrantLock syncing = new ReentrantLock();

    private @Nullable IOException syncFailure;

    /** Written before {@link #end} and {@link #sealed}, and read after one of them or under the store's lock. */
    private int count;

    private long otherBytes;
    private volatile int end;
    private volatile int synced;
    private volatile boolean sealed;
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
        return sealed && acknowledged() >= count;
    }

    /** Returns 0 until its acknowledgements are open. */
    int acknowledged() {
        Acks open = acks;
        return open == null ? 0 : open.count();
    }

    @Nullable
    Acks acks() {
        return acks;
    }

    void setAcks(Acks opened) {
        acks = opened;
    }

    Manifest.Listing listing() {
        return new Manifest.Listing(number, end, count, otherBytes, sealed && synced == end);
    }

    /** Forces all that was written to the disk. After one failure, nothing tells what is there, so all calls fail. */
    void sync() throws IOException {
        syncing.lock();
        try {
            if (syncFailure != null) {
                throw syncFailure;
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
