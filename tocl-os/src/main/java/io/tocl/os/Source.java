package io.tocl.os;

/**
 * Something that a {@link Poller} asks for work directly while it is hot, which is quicker than asking the system what
 * is ready. Only the polling thread calls these methods.
 */
public abstract class Source {
    final boolean costly;
    /** Whether it is in the poller's hot set or on its way there. */
    volatile boolean hot;

    boolean listed;
    boolean worked;
    long lastWorkNs;

    /** Makes a cold one. It is {@code costly} if a poll takes a system call. */
    protected Source(boolean costly) {
        this.costly = costly;
    }

    /** Does a bounded amount of what is ready, without blocking. Returns whether it did anything. */
    protected abstract boolean poll();

    /**
     * Prepares to go cold: from now on, news must make a watched channel ready, whose handler heats this source.
     *
     * @return false if there is work already, so that it stays hot
     */
    protected abstract boolean arm();

    /** One of the other methods has thrown. The source goes cold, and should end what it serves. */
    protected abstract void fail(RuntimeException cause);

    /** Fails also on an error such as a lack of memory, after which a reader has lost its place among the frames. */
    protected final void failBy(Throwable thrown) {
        fail(thrown instanceof RuntimeException cause ? cause : new IllegalStateException(thrown.toString(), thrown));
    }
}
