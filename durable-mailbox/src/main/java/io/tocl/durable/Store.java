package io.tocl.durable;

import io.tocl.ToclException;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * One queue in a locked folder: it appends within the quota, syncs, and deletes what is acknowledged. An append either
 * happens whole or throws. Any thread may call.
 */
final class Store implements AutoCloseable {
    /** A head whose messages are all acknowledged is deleted after this many ticks without a new one. */
    private static final int IDLE_TICKS = 2;

    final Stock stock;

    private final Segments segments;
    private final DurableOptions options;
    private final GroupSync groupSync = new GroupSync(this::syncMessages);
    private final Janitor janitor = new Janitor(this::deleteSpent, this::tick);

    private final ReentrantLock lock = new ReentrantLock();
    private final Quota quota;
    private final Records records = new Records();
    private final Marks marks;
    private @Nullable Head head;
    private long nextSequence;
    private int idleTicks;
    private volatile boolean closed;
    private volatile @Nullable ToclException failure;

    private Store(Segments segments, DurableOptions options) {
        this.segments = segments;
        this.options = options;
        stock = new Stock(segments, options, janitor, this::checkOpen);
        marks = new Marks(segments.sealedMarks());
        quota = new Quota(segments, options, lock.newCondition());
        nextSequence = segments.firstSequence;
    }

    static Store open(Path folder, Identity wanted, DurableOptions options) {
        try {
            Disk.createFolder(folder);
            Store store = new Store(new Segments(folder, wanted, options.skipsDamage()), options);
            store.janitor.start();
            return store;
        } catch (IOException e) {
            throw Disk.failure("open", folder, e);
        }
    }

    Path folder() {
        return segments.folder;
    }

    Identity identity() {
        return segments.identity;
    }

    /** Appends a message that starts its life here, and gives it the next sequence number. */
    void append(byte[] source, int tag, MemorySegment payload) throws InterruptedException {
        if (payload.byteSize() > Entries.MOST_PAYLOAD_BYTES) {
            appendLarge(source, tag, payload);
            return;
        }
        int entryBytes = Entries.HEADER_BYTES + (int) payload.byteSize();
        lock.lockInterruptibly();
        try {
            awaitRoom(Records.OVERHEAD_BYTES + source.length + entryBytes);
            Entries.put(records.begin(source, entryBytes), nextSequence, tag, payload);
            write(1, null);
        } finally {
            lock.unlock();
        }
    }

    /** Returns the last sequence number that has come from a source. */
    long markOf(Source source) {
        lock.lock();
        try {
            return marks.of(source);
        } finally {
            lock.unlock();
        }
    }

    /** Appends the entries between a buffer's position and limit, which come from an outbox. */
    void appendEntries(Source source, ByteBuffer entries, int count, long lastSequence) throws InterruptedException {
        byte[] name = source.toBytes();
        lock.lock();
        try {
            awaitRoom(Records.OVERHEAD_BYTES + name.length + entries.remaining());
            records.begin(name, entries.remaining()).put(entries);
            write(count, null, () -> marks.raise(source, lastSequence));
        } finally {
            lock.unlock();
        }
    }

    /** Takes room for a large payload, until the draft is closed. */
    Draft draft(long length) throws InterruptedException {
        long bytes = LargeFile.bytesFor(length);
        lock.lock();
        try {
            awaitRoom(bytes);
            Draft draft = new Draft(folder(), length, () -> release(bytes));
            quota.take(bytes);
            return draft;
        } catch (IOException e) {
            throw Disk.failure("write to", folder(), e);
        } finally {
            lock.unlock();
        }
    }

    /** Makes a message of a complete draft that came from an outbox. */
    void appendDraft(Source source, long sequence, int tag, Draft draft) {
        lock.lock();
        try {
            Entries.putLarge(records.begin(source.toBytes(), Entries.LARGE_BYTES), sequence, tag, draft);
            write(1, draft, () -> marks.raise(source, sequence));
        } finally {
            lock.unlock();
        }
    }

    /** Waits until what was appended counts as stored. Concurrent callers share a sync. */
    void awaitStored() {
        if (options.syncsAlways()) {
            GroupSync.await(groupSync.request());
        }
    }

    /** Returns a future for what {@link #awaitStored} waits for, whose actions do not hold up the next sync. */
    CompletableFuture<Void> whenStored() {
        return options.syncsAlways() ? groupSync.requestRelayed() : CompletableFuture.completedFuture(null);
    }

    /** Like {@link #awaitStored}, for a store that has one writer. */
    void storeNow() {
        if (options.syncsAlways()) {
            syncMessages();
        }
    }

    void checkOpen() {
        if (closed) {
            throw new ToclException(identity() + " is closed; open " + Text.quote(folder()) + " again");
        }
    }

    /** Refuses new messages, and wakes all who wait. */
    void stop() {
        lock.lock();
        try {
            closed = true;
            quota.wakeAll();
        } finally {
            lock.unlock();
        }
        stock.readable.fire();
    }

    /** Puts everything on the disk. Is called once, when no cursor is in use. */
    @Override
    public void close() {
        stop();
        janitor.stop();
        lock.lock();
        try {
            seal();
            checkHealthy();
            segments.deleteSpent();
            segments.syncAll();
            segments.writeManifest();
        } catch (IOException e) {
            throw Disk.failure("close", folder(), e);
        } finally {
            segments.all().forEach(Segment::closeAcks);
            lock.unlock();
        }
    }

    private void appendLarge(byte[] source, int tag, MemorySegment payload) throws InterruptedException {
        try (Draft draft = draft(payload.byteSize())) {
            while (draft.nextPartBytes() > 0) {
                Background.throwIfInterrupted();
                draft.write(payload.asSlice(draft.offset(), draft.nextPartBytes()));
            }
            lock.lock();
            try {
                Entries.putLarge(records.begin(source, Entries.LARGE_BYTES), nextSequence, tag, draft);
                write(1, draft);
            } finally {
                lock.unlock();
            }
        }
    }

    private void write(int messages, @Nullable Draft draft) {
        write(messages, draft, () -> {});
    }

    /** Appends the record that was begun. {@code onWritten} runs before its segment can be sealed. */
    private void write(int messages, @Nullable Draft draft, Runnable onWritten) {
        checkOpen();
        checkHealthy();
        Head open;
        ByteBuffer record;
        try {
            open = head != null ? head : Background.uninterrupted(this::roll);
            record = records.finish(open.segment, messages, System.currentTimeMillis());
            open.reserve(record.position());
            if (draft != null) {
                draft.moveTo(open.segment.largeFile(open.segment.count()));
            }
        } catch (IOException e) {
            sealIfAcknowledged();
            throw Disk.failure("write to", folder(), e);
        }
        try {
            quota.take(open.append(record, messages, draft == null ? 0 : LargeFile.bytesFor(draft.length)));
        } catch (RuntimeException | InternalError e) {
            throw fail(new IOException(e));
        }
        nextSequence++;
        idleTicks = 0;
        onWritten.run();
        if (open.isFull()) {
            seal();
        } else if (!options.syncsAlways()) {
            stock.readable.fire();
        }
    }

    private Head roll() throws IOException {
        Head fresh = Head.create(segments.draftNext(), quota.segmentBytes());
        quota.take(fresh.segment.bytes());
        try {
            segments.add(fresh.segment, nextSequence);
        } catch (IOException e) {
            fresh.finish();
            fresh.segment.seal();
            throw e;
        }
        head = fresh;
        return fresh;
    }

    /** Ends the head. A failure shows in the next sync or append, since the last message is written by now. */
    private void seal() {
        Head last = head;
        if (last == null) {
            return;
        }
        head = null;
        try {
            Background.uninterrupted(() -> {
                last.finish();
                if (options.syncsAlways()) {
                    last.segment.sync();
                }
                return last;
            });
            segments.setSealedMarks(marks.copy());
            last.segment.seal();
        } catch (IOException e) {
            var _ = fail(e);
        }
        stock.readable.fire();
        janitor.wake();
    }

    private void sealIfAcknowledged() {
        if (head != null && head.segment.acknowledged() >= head.segment.count()) {
            seal();
        }
    }

    private void awaitRoom(long bytes) throws InterruptedException {
        checkOpen();
        long leftNs = quota.patienceNs(bytes);
        while (!quota.hasRoomFor(bytes)) {
            if (head != null && quota.isMostly(head.segment.bytes())) {
                seal(); // or else it may be the head that is in the way for good
            }
            if (identity().role() == Identity.Role.RECORDING) {
                dropOldest();
            }
            leftNs = quota.await(leftNs);
            checkOpen();
        }
    }

    private void dropOldest() {
        Segment oldest = stock.after(-1);
        if (oldest != null && oldest.isSealed()) {
            oldest.abandon();
            janitor.wake();
        }
    }

    private void release(long bytes) {
        lock.lock();
        try {
            quota.release(bytes);
        } finally {
            lock.unlock();
        }
    }

    private void syncMessages() {
        try {
            for (Segment segment : segments.all()) {
                if (segment.synced() < segment.end()) {
                    segment.sync();
                }
            }
        } catch (IOException e) {
            throw fail(e);
        }
        stock.readable.fire();
    }

    private void deleteSpent() throws IOException {
        long bytes = segments.deleteSpent();
        if (bytes > 0) {
            release(bytes);
        }
    }

    private void tick() throws IOException {
        lock.lock();
        try {
            if (++idleTicks > IDLE_TICKS) {
                sealIfAcknowledged();
            }
        } finally {
            lock.unlock();
        }
        deleteSpent();
        try {
            segments.syncAll();
        } catch (IOException e) {
            if (segments.all().stream().anyMatch(Segment::hasFailed)) {
                throw fail(e);
            }
            throw e;
        }
    }

    private void checkHealthy() {
        ToclException known = failure;
        if (known != null) {
            throw new ToclException(Text.messageOf(known), known);
        }
    }

    /** After a failed write or sync nothing tells what is on the disk, so no more is taken. */
    private ToclException fail(IOException cause) {
        String message =
                Text.messageOf(Disk.failure("store in", folder(), cause)) + "; mend the disk, and open it again";
        ToclException known = new ToclException(message, cause);
        failure = known;
        return known;
    }
}
