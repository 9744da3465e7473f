package io.tocl.runtime.matching;

import io.tocl.Mailbox;
import org.jspecify.annotations.Nullable;

/**
 * A message or a receive in a {@link MatchQueue}. In a receive, process 0 stands for any source, and {@link
 * Mailbox#ANY_TAG} for any tag.
 *
 * @param <E> the subclass
 */
public abstract class Entry<E extends Entry<E>> {
    long process;
    long thread;
    int tag;
    long order;

    @Nullable
    E previous;

    @Nullable
    E next;

    Index.@Nullable Slot<E> byBoth;
    Index.@Nullable Slot<E> bySource;
    Index.@Nullable Slot<E> byTag;

    /** Makes one that is in no queue. */
    protected Entry() {}

    /** Sets what is matched, while it is in no queue. */
    public final void setKey(long process, long thread, int tag) {
        this.process = process;
        this.thread = thread;
        this.tag = tag;
    }

    /** Sets its place among others, while it is in no queue. The lower comes first. */
    public final void setOrder(long order) {
        this.order = order;
    }

    /** Returns its place. */
    public final long order() {
        return order;
    }

    /** Returns the process of its source. */
    public final long process() {
        return process;
    }

    /** Returns the thread of its source. */
    public final long thread() {
        return thread;
    }

    /** Returns its tag. */
    public final int tag() {
        return tag;
    }

    /** Tells whether it is in a queue. */
    public final boolean isQueued() {
        return next != null;
    }
}
