package io.tocl.durable;

import io.tocl.Mailbox;
import io.tocl.ToclException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Records what an ordinary mailbox receives, and reads a recording, an inbox or an outbox. To read takes no lock,
 * changes nothing and needs no JVM flag, so the folder may be in use. One thread at a time uses an instance.
 *
 * {@snippet :
 * try (Mailbox me = Journal.record(tocl.enroll("shard-3"), Path.of("recording"))) {
 *     serve(me);
 * }
 * try (Journal journal = Journal.read(Path.of("recording"))) {
 *     for (StoredMessage next = journal.next(); next != null; next = journal.next()) {
 *         System.out.println(next);
 *     }
 * }
 * }
 */
public final class Journal implements AutoCloseable {
    private final Deque<Snapshot> queues;
    private @Nullable Cursor cursor;

    private Journal(Deque<Snapshot> queues) {
        this.queues = queues;
    }

    /** Records with the default quota, and {@link DurableOptions.Sync#PERIODIC}. */
    public static Mailbox record(Mailbox mailbox, Path folder) {
        return record(mailbox, folder, DurableOptions.defaults().withSync(DurableOptions.Sync.PERIODIC));
    }

    /**
     * Returns a mailbox to use and to close in place of the given one. It adds each message to the folder just before
     * the caller gets it. At the quota, the oldest make room. A message that cannot be recorded is received all the
     * same; that is logged, and fails the close.
     *
     * @throws ToclException if a JVM flag is missing, or the folder is in use, is no recording or cannot be used
     */
    public static Mailbox record(Mailbox mailbox, Path folder, DurableOptions options) {
        return new RecordedMailbox(Objects.requireNonNull(mailbox, "mailbox"), Recorder.open(folder, options));
    }

    /** Reads with {@link DurableOptions#defaults}. */
    public static Journal read(Path folder) {
        return read(folder, DurableOptions.defaults());
    }

    /**
     * Starts to read the messages that a folder holds now and that are not acknowledged, the oldest first. Those of an
     * outbox come by receiver.
     *
     * @param options of which only {@link DurableOptions#withSkipDamage} counts, and here gives nothing up for good
     * @throws ToclException if the folder holds no durable mail, or cannot be read
     */
    public static Journal read(Path folder, DurableOptions options) {
        try {
            Manifest manifest = new ManifestFiles(folder).read();
            if (manifest == null) {
                throw new ToclException(Text.quote(folder) + " is no outbox, inbox or recording: it has no manifest.1");
            }
            List<Snapshot> queues = new ArrayList<>(List.of(new Snapshot(folder, manifest, options.skipsDamage())));
            for (Path queue : OutboxFolder.queues(folder)) {
                Manifest listed = new ManifestFiles(queue).read();
                if (listed != null) {
                    queues.add(new Snapshot(queue, listed, options.skipsDamage()));
                }
            }
            queues.sort(Comparator.comparing(queue -> queue.identity.receiver()));
            return new Journal(new ArrayDeque<>(queues));
        } catch (IOException e) {
            throw Disk.failure("read", folder, e);
        }
    }

    /**
     * Returns the next message, or null after the last and after the close.
     *
     * @throws ToclException if it is damaged, with its file and position
     */
    public @Nullable StoredMessage next() {
        for (Snapshot queue = queues.peek(); queue != null; queue = queues.peek()) {
            if (cursor == null) {
                cursor = new Cursor(queue);
            }
            try {
                if (cursor.next()) {
                    return new StoredMessage(cursor, queue.identity);
                }
            } catch (IOException e) {
                throw Disk.failure("read", queue.folder, e);
            }
            cursor = null;
            queues.remove();
        }
        return null;
    }

    /** Releases the file that is being read. */
    @Override
    public void close() {
        queues.clear();
        if (cursor != null) {
            cursor.close();
        }
    }
}
