package io.tocl.durable;

import io.tocl.Mailbox;
import io.tocl.Tocl;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The sending end of durable mail: a name, and an outbox in a folder. A message stays there until the {@link
 * DurableMailbox} that it is addressed to has stored it, and is forwarded whenever both are open. Threads may share
 * one. Close it before its {@link Tocl}.
 *
 * {@snippet :
 * try (DurableSender out = DurableSender.open(tocl, "crawler-1", Path.of("outbox"))) {
 *     out.send("indexer", PAGE, bytes);
 * }
 * }
 */
public final class DurableSender implements AutoCloseable {
    private static final byte[] NO_SOURCE = {};
    private static final int MOST_RECEIVERS = 1024;
    private static final Duration FAREWELL = Duration.ofSeconds(2);

    private final Tocl tocl;
    private final String name;
    private final Path folder;
    private final DurableOptions options;
    private final FolderLock folderLock;
    private final Map<String, Forwarder> forwarders = new ConcurrentHashMap<>();
    private final ReentrantLock opening = new ReentrantLock();

    /** Holds the name, so that a copy of the folder cannot run beside this one. */
    private @Nullable Mailbox claim;

    private boolean closed;

    private DurableSender(Tocl tocl, String name, Path folder, DurableOptions options) {
        this.tocl = Objects.requireNonNull(tocl, "tocl");
        this.name = Text.checkName(name);
        this.folder = folder;
        this.options = Objects.requireNonNull(options, "options");
        Jvm.prepare();
        folderLock = FolderLock.acquire(folder);
    }

    /** Opens one with {@link DurableOptions#defaults}. */
    public static DurableSender open(Tocl tocl, String name, Path folder) {
        return open(tocl, name, folder, DurableOptions.defaults());
    }

    /**
     * Opens the outbox in a folder, which is made if it is missing, and starts to forward what it holds.
     *
     * @throws ToclException if a JVM flag is missing, the name or the folder is in use, or the folder is another's or
     *     cannot be used
     */
    public static DurableSender open(Tocl tocl, String name, Path folder, DurableOptions options) {
        DurableSender sender = new DurableSender(tocl, name, folder, options);
        try {
            sender.resume();
            return sender;
        } catch (RuntimeException e) {
            Disk.closeQuietly(sender::release);
            throw e;
        }
    }

    /** Like {@link #send(String, int, MemorySegment)}. */
    public void send(String receiver, int tag, byte[] data) throws InterruptedException {
        send(receiver, tag, MemorySegment.ofArray(data));
    }

    /**
     * Returns once the message is stored in the outbox. The receiver may be down, or not exist yet. Waits while the
     * quota is used up. Threads that send at the same time share a sync.
     *
     * @throws InterruptedException with nothing stored. Once the message is written, an interrupt is kept for later
     * @throws ToclTimeoutException with nothing stored, if there is no room under the quota in time
     * @throws ToclException with nothing stored, if the disk is full or this sender is closed; or if the disk fails,
     *     and then the message may be delivered after the next {@code open}
     */
    public void send(String receiver, int tag, MemorySegment data) throws InterruptedException {
        append(receiver, tag, data).awaitStored();
    }

    /** Like {@link #sendAsync(String, int, MemorySegment)}. */
    public CompletableFuture<Void> sendAsync(String receiver, int tag, byte[] data) throws InterruptedException {
        return sendAsync(receiver, tag, MemorySegment.ofArray(data));
    }

    /**
     * Like {@link #send(String, int, MemorySegment)}, but leaves the wait for the sync to the future, so that one thread
     * can have many messages share it. {@code data} may be changed at once. Cancelling the future leaves the message
     * alone.
     */
    public CompletableFuture<Void> sendAsync(String receiver, int tag, MemorySegment data) throws InterruptedException {
        return append(receiver, tag, data).whenStored();
    }

    /** Counts the messages that no inbox has confirmed yet. */
    public long backlog() {
        return forwarders.values().stream()
                .mapToLong(forwarder -> forwarder.store.stock.backlog())
                .sum();
    }

    /**
     * Waits until all earlier messages are stored in their inboxes.
     *
     * @throws ToclTimeoutException if some still wait; it says for whom, and why
     * @throws ToclException if one is damaged, or this sender is closed
     */
    public void flush(Duration timeout) throws InterruptedException {
        Background.throwIfInterrupted();
        checkOpen();
        long deadlineNs = System.nanoTime() + Background.nanos(timeout);
        Map<Forwarder, BooleanSupplier> tests = new HashMap<>();
        forwarders.values().forEach(forwarder -> tests.put(forwarder, forwarder.store.stock.whetherDrained()));
        List<String> waiting = new ArrayList<>();
        for (Map.Entry<Forwarder, BooleanSupplier> test : tests.entrySet()) {
            if (!test.getKey().await(test.getValue(), deadlineNs)) {
                waiting.add(test.getKey().describe());
            }
        }
        if (!waiting.isEmpty()) {
            throw new ToclTimeoutException("messages still wait in " + this + ": "
                    + waiting.stream().sorted().collect(Collectors.joining(", ")));
        }
    }

    /**
     * Gives the receivers that are up two seconds to take their mail, and then gives up the name and the folder. What
     * is left is forwarded after the next {@code open}. A second call does nothing.
     *
     * @throws ToclException after everything is released, if the outbox could not be put on the disk
     */
    @Override
    public void close() {
        opening.lock();
        try {
            if (closed) {
                return;
            }
            closed = true;
        } finally {
            opening.unlock();
        }
        try {
            sayFarewell();
        } finally {
            release();
        }
    }

    @Override
    public String toString() {
        return "the outbox of " + Text.quote(name) + " in " + Text.quote(folder);
    }

    private void resume() {
        try {
            new ManifestFiles(folder).open(Identity.create(Identity.Role.OUTBOX, name, ""));
            claim = tocl.enroll(Frames.outboxName(name));
            for (Path queue : OutboxFolder.queues(folder)) {
                Manifest manifest = new ManifestFiles(queue).read();
                if (manifest != null && !manifest.segments().isEmpty()) {
                    var _ = startForwarder(manifest.identity().receiver());
                }
            }
        } catch (IOException e) {
            throw Disk.failure("open", folder, e);
        }
    }

    private Store append(String receiver, int tag, MemorySegment data) throws InterruptedException {
        if (tag < 0) {
            throw new ToclException("a tag must be 0 or more, not " + tag);
        }
        Forwarder forwarder = forwarders.get(receiver);
        Store store = (forwarder != null ? forwarder : startForwarder(receiver)).store;
        store.append(NO_SOURCE, tag, data);
        return store;
    }

    private Forwarder startForwarder(String receiver) {
        Identity identity = Identity.create(Identity.Role.OUTBOX_QUEUE, name, Text.checkName(receiver));
        opening.lock();
        try {
            checkOpen();
            Forwarder forwarder = forwarders.get(receiver);
            if (forwarder == null) {
                if (forwarders.size() == MOST_RECEIVERS) {
                    throw new ToclException(
                            this + " already serves " + MOST_RECEIVERS + " receivers; use another sender for more");
                }
                Store store = Store.open(OutboxFolder.queueFor(folder, receiver), identity, options);
                forwarder = Forwarder.start(tocl, store);
                forwarders.put(receiver, forwarder);
            }
            return forwarder;
        } finally {
            opening.unlock();
        }
    }

    private void checkOpen() {
        opening.lock();
        try {
            if (closed) {
                throw new ToclException(this + " is closed; open it again");
            }
        } finally {
            opening.unlock();
        }
    }

    private void sayFarewell() {
        long deadlineNs = System.nanoTime() + FAREWELL.toNanos();
        for (Forwarder forwarder : forwarders.values()) {
            try {
                if (forwarder.store.stock.backlog() > 0 && forwarder.isReceiverUp()) {
                    forwarder.await(forwarder.store.stock.whetherDrained(), deadlineNs);
                }
            } catch (ToclException _) {
                // Damage, which is logged and stays in the outbox.
            } catch (InterruptedException _) {
                Thread.currentThread().interrupt();
                return;
            }
        }
    }

    private void release() {
        forwarders.values().forEach(Forwarder::stop);
        ToclException failure = null;
        for (Forwarder forwarder : forwarders.values()) {
            try {
                forwarder.close();
            } catch (ToclException e) {
                failure = e;
            }
        }
        try (folderLock) {
            if (claim != null) {
                claim.close();
            }
        }
        if (failure != null) {
            throw failure;
        }
    }
}
