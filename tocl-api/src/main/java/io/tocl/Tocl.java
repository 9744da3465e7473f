package io.tocl;

import io.tocl.spi.ToclProvider;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;

/**
 * One process's membership of a cluster. Any thread may call any method.
 *
 * {@snippet :
 * try (Tocl tocl = Tocl.join("search"); Mailbox me = tocl.enroll("frontend")) {
 *     Address shard = tocl.lookup("shard-3", Duration.ofSeconds(5));
 *     me.send(shard, QUERY, "push pull".getBytes(UTF_8));
 *     try (Message hits = me.receive(shard, HITS)) {
 *         render(hits.segment());
 *     }
 * }
 * }
 */
public interface Tocl extends AutoCloseable {
    /** Joins with the settings found in system properties, the environment and files. */
    static Tocl join(String cluster) {
        return join(cluster, Map.of());
    }

    /**
     * Joins as a new process. Each call makes a process of its own, also within one JVM.
     *
     * @param settings keys such as {@code tocl.rails}; they win over every other origin
     * @throws ToclException if a setting is bad, or the directory or a rail cannot be opened
     */
    static Tocl join(String cluster, Map<String, String> settings) {
        for (ToclProvider provider : ServiceLoader.load(ToclProvider.class, Tocl.class.getClassLoader())) {
            return provider.join(cluster, settings);
        }
        throw new ToclException("ToCL's implementation is missing: depend on io.tocl:tocl-runtime");
    }

    /** Returns the address of this process. Its thread is 0: it names the process, and takes no messages. */
    Address address();

    /** Returns this process's number among those that were started together, from 0: the setting {@code tocl.rank}. */
    int rank();

    /** Returns how many processes were started together: the setting {@code tocl.ranks}. */
    int ranks();

    /** Opens a mailbox without a name. This does no I/O. */
    Mailbox enroll();

    /**
     * Opens a mailbox that others can look up, until it is closed or this process ends.
     *
     * @throws ToclException if a living mailbox of the cluster has this name
     */
    Mailbox enroll(String name);

    /** Like {@link #enroll(String)}, and stores attributes with the name in the directory. */
    Mailbox enroll(String name, Map<String, String> attributes);

    /**
     * Waits for a name to appear.
     *
     * @throws ToclTimeoutException if it does not appear in time
     */
    Address lookup(String name, Duration timeout) throws InterruptedException;

    /** Returns the entries that match now, sorted by name. Another process's change may show only after a moment. */
    List<Entry> query(Query query) throws InterruptedException;

    /** Starts to follow the entries that match. The caller closes the watch. */
    Watch watch(Query query) throws InterruptedException;

    /**
     * Returns a transfer that is done once a mailbox is closed or its process is lost; for the address of a process,
     * once that is lost. All that the mailbox delivered can then be received. The mailbox needs no name, and may be
     * gone already. Cancel the transfer when the notice is no longer needed.
     */
    Transfer<Void> whenGone(Address address);

    /**
     * Lets any member of the cluster start {@code code} in this process, on a virtual thread, with {@link
     * Mailbox#spawn}. Nothing else can be started.
     *
     * @throws ToclException if this process already offers that name
     */
    void offer(String entryPoint, EntryPoint code);

    /**
     * Like {@link #offer}, but each spawn starts a new JVM on this host, with this one's class path and settings.
     *
     * @param code a public class with a public constructor that takes nothing
     * @param jvmOptions such as {@code -Xmx1g}
     */
    void offerProcess(String entryPoint, Class<? extends EntryPoint> code, String... jvmOptions);

    /**
     * Lends library memory, which is sent within a host without a copy. Its content is undefined. Waits while the
     * pool is empty.
     *
     * @throws ToclException if the request can never fit {@code tocl.shm.size}
     */
    Loan borrow(long bytes) throws InterruptedException;

    /**
     * Copies {@code data} once into library memory, and returns {@code count} read-only loans of that one copy. Whoever
     * on this host is sent one of them by this process reads the same memory, as a read-only message. The memory
     * returns when the last has ended. Never waits.
     *
     * @param count from 1 to 65,536
     * @return the loans, or none if the pool has no room now
     */
    List<Loan> share(MemorySegment data, int count);

    /**
     * Makes a queue for waiting on many transfers at once.
     *
     * @param capacity the most transfers that may be added and not yet taken
     */
    <K> CompletionQueue<K> newCompletionQueue(int capacity);

    /**
     * Changes {@code tocl.push.buffer}: the memory for data that other hosts push before a receive has asked for it.
     * What is there already is kept.
     */
    void resizePushedBuffer(long bytes);

    /** Returns a snapshot of this process's counters, sorted by name. */
    Map<String, Long> counters();

    /**
     * Closes all mailboxes, within one {@code tocl.close.timeout}, and leaves the cluster. A second call does nothing.
     *
     * @throws ToclException after everything is released, if a message was not delivered
     */
    @Override
    void close();
}
