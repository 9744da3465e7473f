package io.tocl.durable;

import io.tocl.Tocl;
import io.tocl.ToclException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The receiving end of durable mail: a name, and an inbox in a folder. Mail flows in while it is open, whether or not
 * anybody polls. Each message enters once and in its sender's order, and is offered once after each {@code open} until
 * it is {@linkplain Delivery#acknowledge acknowledged}. Threads may share one. Close it before its {@link Tocl}.
 *
 * {@snippet :
 * try (DurableMailbox in = DurableMailbox.open(tocl, "indexer", Path.of("inbox"))) {
 *     Delivery next = in.take();
 *     index(next.toByteArray());
 *     next.acknowledge();
 * }
 * }
 */
public final class DurableMailbox implements AutoCloseable {
    private final FolderLock folderLock;
    private final Store store;
    private final Intake intake;
    private final ReentrantLock reading = new ReentrantLock();
    private final Cursor cursor;
    private final AtomicBoolean closed = new AtomicBoolean();

    private DurableMailbox(FolderLock folderLock, Store store, Intake intake) {
        this.folderLock = folderLock;
        this.store = store;
        this.intake = intake;
        cursor = new Cursor(store.stock);
    }

    /** Opens one with {@link DurableOptions#defaults}. */
    public static DurableMailbox open(Tocl tocl, String name, Path folder) {
        return open(tocl, name, folder, DurableOptions.defaults());
    }

    /**
     * Opens the inbox in a folder, which is made if it is missing.
     *
     * @throws ToclException if a JVM flag is missing, the name or the folder is in use, or the folder is another's or
     *     cannot be used
     */
    public static DurableMailbox open(Tocl tocl, String name, Path folder, DurableOptions options) {
        Objects.requireNonNull(tocl, "tocl");
        Identity identity = Identity.create(Identity.Role.INBOX, Text.checkName(name), "");
        DurableOptions withoutWait = options.withQuotaWait(Duration.ZERO);
        Jvm.prepare();
        FolderLock lock = FolderLock.acquire(folder);
        Store store = null;
        try {
            store = Store.open(folder, identity, withoutWait);
            return new DurableMailbox(lock, store, Intake.start(tocl, store));
        } catch (RuntimeException e) {
            if (store != null) {
                Disk.closeQuietly(store);
            }
            lock.close();
            throw e;
        }
    }

    /** Like {@link #poll}, but waits for as long as it takes. */
    public Delivery take() throws InterruptedException {
        return Objects.requireNonNull(poll(Background.FOREVER));
    }

    /**
     * Returns the next message, or null if none is here in time.
     *
     * @throws ToclException if this mailbox is closed; if the next message is damaged, with its file and position; or
     *     if none is left and the {@link Tocl} is closed or the disk has failed
     */
    public @Nullable Delivery poll(Duration timeout) throws InterruptedException {
        Objects.requireNonNull(timeout, "timeout");
        Delivery next = next();
        if (next != null) {
            return next;
        }
        long deadlineNs = System.nanoTime() + Background.nanos(timeout);
        while (true) {
            long ticket = store.stock.readable.arm();
            next = next();
            if (next != null) {
                return next;
            }
            intake.checkRunning();
            if (!store.stock.readable.await(ticket, deadlineNs)) {
                return null;
            }
        }
    }

    /**
     * Gives up the name and the folder, and ends the calls that wait. What is not acknowledged is offered again after
     * the next {@code open}. A second call does nothing.
     *
     * @throws ToclException after everything is released, if the inbox could not be put on the disk
     */
    @Override
    public void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        try (folderLock;
                store) {
            intake.close();
            store.stop();
            reading.lock();
            try {
                cursor.close();
            } finally {
                reading.unlock();
            }
        }
    }

    @Override
    public String toString() {
        return store.identity() + " in " + Text.quote(store.folder());
    }

    private @Nullable Delivery next() throws InterruptedException {
        reading.lockInterruptibly();
        try {
            store.checkOpen();
            return cursor.next() ? new Delivery(cursor, store) : null;
        } catch (IOException e) {
            throw Disk.failure("read", store.folder(), e);
        } finally {
            reading.unlock();
        }
    }
}
