package io.tocl.registry;

import io.tocl.Address;
import io.tocl.Entry;
import io.tocl.Query;
import io.tocl.ToclException;
import io.tocl.ToclTimeoutException;
import io.tocl.Watch;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One process's view of the processes and names of its cluster. Any thread may call any method, and only
 * {@link #lookup}, {@link #query} and {@link #watch} heed an interrupt.
 */
public interface Directory extends AutoCloseable {
    /** Enters this process, once and before any {@link #bind}. Others see it when the call returns. */
    void register(ProcessEntry self);

    /** Returns the entry of a living process, or null if it is unknown or dead. */
    @Nullable
    ProcessEntry process(long process);

    /** Like {@link #process}, for the polling thread: it also returns null rather than wait long or throw. */
    default @Nullable ProcessEntry processAtHand(long process) {
        return process(process);
    }

    /**
     * Returns true only for a process that is not in the cluster. It never waits for a server, so it may learn of that
     * only after this call, or after {@link #process}.
     */
    boolean isGone(long process);

    /**
     * Gives a name to a mailbox of this process. The name of a dead process is taken over at once.
     *
     * @param parent the mailbox that spawned it, or else its process
     * @throws ToclException if a living mailbox has the name, or the name or attributes exceed the limits
     */
    void bind(String name, Address address, Address parent, Map<String, String> attributes);

    /** Like the longer form, for a mailbox that nobody spawned. */
    default void bind(String name, Address address, Map<String, String> attributes) {
        bind(name, address, new Address(address.host(), address.process(), 0), attributes);
    }

    /**
     * Replaces the attributes of a name that this process bound to {@code address}. If it throws, the old ones stay.
     *
     * @throws ToclException if the address does not have the name, or the attributes exceed the limits
     */
    void setAttributes(String name, Address address, Map<String, String> attributes);

    /** See {@link io.tocl.Tocl#query}. It shows all that this process has changed before. */
    List<Entry> query(Query query) throws InterruptedException;

    /** See {@link io.tocl.Tocl#watch}. The watch ends when this view is closed. */
    Watch watch(Query query) throws InterruptedException;

    /** Frees a name, if this process bound it to {@code address}. */
    void unbind(String name, Address address);

    /** Frees all names of this process, faster than one by one. It never throws: what is left goes with the process. */
    void unbindAll();

    /** Returns who has a name, or null. Another process's change may show only after a moment, if a server has to tell. */
    @Nullable
    Address find(String name);

    /**
     * Waits for a name to appear. With a timeout of zero or less it looks once.
     *
     * @throws ToclTimeoutException if it does not appear in time
     * @throws ToclException if this view is closed meanwhile
     */
    Address lookup(String name, Duration timeout) throws InterruptedException;

    /** Removes what dead processes left. Many may sweep at once, and the next sweep finishes one that was killed. */
    void sweep();

    /** Returns a copy of the cluster's secret, which is made on first use if there is none. */
    byte[] secret();

    /**
     * Removes this process's names and entry. From then on {@link #unbind}, {@link #unbindAll}, {@link #sweep} and a second call do
     * nothing, and {@link #register}, the other calls on names, queries and watches throw.
     */
    @Override
    void close();
}
