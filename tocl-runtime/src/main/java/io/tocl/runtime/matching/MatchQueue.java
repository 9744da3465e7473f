package io.tocl.runtime.matching;

import static io.tocl.Mailbox.ANY_TAG;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The messages or the receives of one mailbox, oldest first. A short queue is scanned. A long one gets an index for
 * each form of question that its first entry does not answer, and loses them when it runs empty. Its owner guards it.
 *
 * @param <E> the entries
 */
@SuppressWarnings("ReferenceEquality") // entries are places in a circular list
public class MatchQueue<E extends Entry<E>> {
    private static final int SCAN_LIMIT = 8;
    private static final int BY_BOTH = 1;
    private static final int BY_SOURCE = 2;
    private static final int BY_TAG = 4;

    private @Nullable E head;
    private @Nullable Index<E> index;
    /** The count, above three bits that say which indexes there are. Packed, to keep an idle mailbox small. */
    private int sizeAndForms;

    /** Makes an empty one. */
    public MatchQueue() {}

    /** Returns the number of entries. */
    public final int size() {
        return sizeAndForms >>> 3;
    }

    /** Returns the oldest entry, or null. */
    public final @Nullable E first() {
        return head;
    }

    /** Returns the entry that follows, or null. */
    public final @Nullable E after(E entry) {
        return entry.next == head ? null : entry.next;
    }

    /** Returns a snapshot of the entries. */
    public final List<E> toList() {
        List<E> all = new ArrayList<>(size());
        for (E entry = head; entry != null; entry = after(entry)) {
            all.add(entry);
        }
        return all;
    }

    /** Adds an entry at the place of its order. That is the end, unless it comes back after it was removed. */
    public final void add(E entry) {
        sizeAndForms += 1 << 3;
        E first = head;
        if (first == null) {
            entry.previous = entry;
            entry.next = entry;
            head = entry;
        } else if (entry.order >= requireNonNull(first.previous).order) {
            linkBefore(entry, first);
            if (index != null) {
                enter(index, entry, sizeAndForms);
            }
        } else {
            E later = first;
            while (later.order <= entry.order) {
                later = requireNonNull(later.next);
            }
            linkBefore(entry, later);
            head = later == first ? entry : first;
            dropIndex();
        }
    }

    /** Removes an entry of this queue. */
    public final void remove(E entry) {
        sizeAndForms -= 1 << 3;
        if (index != null) {
            leave(index, entry);
        }
        E next = requireNonNull(entry.next);
        if (next == entry) {
            head = null;
            index = null;
            sizeAndForms = 0;
        } else {
            requireNonNull(entry.previous).next = next;
            next.previous = entry.previous;
            head = head == entry ? next : head;
        }
        entry.previous = null;
        entry.next = null;
    }

    /** In a queue of messages: returns the oldest that a receive with this key would take, or null. */
    public final @Nullable E firstFitting(long process, long thread, int tag) {
        E entry = head;
        for (int left = size() <= SCAN_LIMIT ? size() : 1; left > 0 && entry != null; left--, entry = entry.next) {
            if ((tag == ANY_TAG || tag == entry.tag)
                    && (process == 0 || (process == entry.process && thread == entry.thread))) {
                return entry;
            }
        }
        if (size() <= SCAN_LIMIT) {
            return null;
        }
        return indexed(process == 0 ? BY_TAG : tag == ANY_TAG ? BY_SOURCE : BY_BOTH)
                .first(process, thread, tag);
    }

    /** In a queue of messages: returns the newest from a source, or null. */
    public final @Nullable E lastFrom(long process, long thread) {
        return head == null ? null : indexed(BY_SOURCE).last(process, thread, ANY_TAG);
    }

    /** In a queue of receives: returns the oldest that would take a message with this key, or null. */
    public final @Nullable E firstAccepting(long process, long thread, int tag) {
        E entry = head;
        for (int left = size() <= SCAN_LIMIT ? size() : 1; left > 0 && entry != null; left--, entry = entry.next) {
            if ((entry.tag == ANY_TAG || entry.tag == tag)
                    && (entry.process == 0 || (entry.process == process && entry.thread == thread))) {
                return entry;
            }
        }
        if (size() <= SCAN_LIMIT) {
            return null;
        }
        Index<E> byKey = indexed(BY_BOTH);
        return older(
                older(byKey.first(process, thread, tag), byKey.first(process, thread, ANY_TAG)),
                older(byKey.first(0, 0, tag), byKey.first(0, 0, ANY_TAG)));
    }

    private Index<E> indexed(int form) {
        Index<E> all = index == null ? new Index<>() : index;
        if ((sizeAndForms & form) == 0) {
            index = all;
            sizeAndForms |= form;
            for (E entry = head; entry != null; entry = after(entry)) {
                enter(all, entry, form);
            }
        }
        return all;
    }

    private void dropIndex() {
        if (index != null) {
            index = null;
            sizeAndForms &= ~(BY_BOTH | BY_SOURCE | BY_TAG);
            for (E entry = head; entry != null; entry = after(entry)) {
                entry.byBoth = null;
                entry.bySource = null;
                entry.byTag = null;
            }
        }
    }

    private void enter(Index<E> into, E entry, int forms) {
        if ((forms & BY_BOTH) != 0) {
            entry.byBoth = into.add(entry.process, entry.thread, entry.tag, entry);
        }
        if ((forms & BY_SOURCE) != 0) {
            entry.bySource = into.add(entry.process, entry.thread, ANY_TAG, entry);
        }
        if ((forms & BY_TAG) != 0) {
            entry.byTag = into.add(0, 0, entry.tag, entry);
        }
    }

    private void leave(Index<E> from, E entry) {
        if (entry.byBoth != null) {
            from.remove(entry.byBoth);
            entry.byBoth = null;
        }
        if (entry.bySource != null) {
            from.remove(entry.bySource);
            entry.bySource = null;
        }
        if (entry.byTag != null) {
            from.remove(entry.byTag);
            entry.byTag = null;
        }
    }

    private void linkBefore(E entry, E later) {
        E earlier = requireNonNull(later.previous);
        entry.previous = earlier;
        entry.next = later;
        earlier.next = entry;
        later.previous = entry;
    }

    private @Nullable E older(@Nullable E a, @Nullable E b) {
        return a == null || (b != null && b.order < a.order) ? b : a;
    }
}
