package io.tocl.durable;

import io.tocl.Address;
import io.tocl.Envelope;
import io.tocl.Pieces;
import io.tocl.ToclException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

/** Adds received messages to a recording. It never throws meanwhile, since that would lose one. Any thread may call. */
final class Recorder implements AutoCloseable {
    private final FolderLock folderLock;
    private final Store store;
    private final AtomicLong missed = new AtomicLong();
    private final AtomicBoolean closed = new AtomicBoolean();
    private volatile String reason = "";

    private Recorder(FolderLock folderLock, Store store) {
        this.folderLock = folderLock;
        this.store = store;
    }

    static Recorder open(Path folder, DurableOptions options) {
        Jvm.prepare();
        FolderLock lock = FolderLock.acquire(folder);
        try {
            // The only wait is for the oldest segment to be deleted.
            DurableOptions patient =
                    options.withQuotaWait(DurableOptions.defaults().quotaWait());
            return new Recorder(lock, Store.open(folder, Identity.create(Identity.Role.RECORDING, "", ""), patient));
        } catch (RuntimeException e) {
            lock.close();
            throw e;
        }
    }

    void add(Address source, int tag, MemorySegment payload) {
        byte[] from = new Source(store.identity().id(), source.toString()).toBytes();
        boolean interrupted = false;
        try {
            while (!tryAppend(from, tag, payload)) {
                interrupted = true;
            }
            store.awaitStored();
        } catch (ToclException e) {
            onMissed(e);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    void add(Envelope envelope, Pieces buffer) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment payload = arena.allocate(envelope.length());
            buffer.gather(payload);
            add(envelope.source(), envelope.tag(), payload);
        }
    }

    void add(Envelope envelope, MemorySegment buffer) {
        add(envelope.source(), envelope.tag(), buffer.asSlice(0, envelope.length()));
    }

    @Override
    public void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        try (folderLock) {
            store.close();
        }
        if (missed.get() > 0) {
            throw new ToclException(missed + " messages were received but not recorded: " + reason);
        }
    }

    private boolean tryAppend(byte[] from, int tag, MemorySegment payload) {
        try {
            store.append(from, tag, payload);
            return true;
        } catch (InterruptedException _) {
            return false;
        }
    }

    private void onMissed(ToclException failure) {
        reason = Text.messageOf(failure);
        long count = missed.incrementAndGet();
        if (Long.bitCount(count) == 1) {
            Text.warn(count + " messages were received but not recorded: " + reason);
        }
    }
}
