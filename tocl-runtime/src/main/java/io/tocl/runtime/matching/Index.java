package io.tocl.runtime.matching;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * For each key, a first-in first-out list from which any item can be removed at once. In a steady state it makes no
 * garbage. Its owner guards it.
 *
 * @param <E> the items
 */
final class Index<E> {
    private static final int MAX_SPARE = 64;

    /** An item's place in the circular list of its key. The first of each list is also in a bucket's chain. */
    static final class Slot<E> {
        long process;
        long thread;
        int tag;
        boolean first;

        @Nullable
        E item;

        Slot<E> previous = this;
        Slot<E> next = this;

        @Nullable
        Slot<E> chain;
    }

    private List<@Nullable Slot<E>> buckets = emptyBuckets(16);
    private int keys;
    private @Nullable Slot<E> spare;
    private int spares;

    @Nullable
    E first(long process, long thread, int tag) {
        Slot<E> first = find(process, thread, tag);
        return first == null ? null : first.item;
    }

    @Nullable
    E last(long process, long thread, int tag) {
        Slot<E> first = find(process, thread, tag);
        return first == null ? null : first.previous.item;
    }

    Slot<E> add(long process, long thread, int tag, E item) {
        Slot<E> slot = newSlot();
        slot.process = process;
        slot.thread = thread;
        slot.tag = tag;
        slot.item = item;
        Slot<E> first = find(process, thread, tag);
        if (first == null) {
            slot.previous = slot;
            slot.next = slot;
            chain(slot);
            if (++keys > buckets.size()) {
                grow();
            }
        } else {
            slot.previous = first.previous;
            slot.next = first;
            first.previous.next = slot;
            first.previous = slot;
        }
        return slot;
    }

    @SuppressWarnings("ReferenceEquality")
    void remove(Slot<E> slot) {
        slot.previous.next = slot.next;
        slot.next.previous = slot.previous;
        if (slot.first) {
            unchain(slot);
            if (slot.next == slot) {
                keys--;
            } else {
                chain(slot.next);
            }
        }
        slot.item = null;
        if (spares < MAX_SPARE) {
            spares++;
            slot.previous = slot;
            slot.next = slot;
            slot.chain = spare;
            spare = slot;
        }
    }

    private Slot<E> newSlot() {
        Slot<E> slot = spare;
        if (slot == null) {
            return new Slot<>();
        }
        spare = slot.chain;
        spares--;
        slot.chain = null;
        return slot;
    }

    private @Nullable Slot<E> find(long process, long thread, int tag) {
        Slot<E> slot = buckets.get(bucket(process, thread, tag));
        while (slot != null && (slot.tag != tag || slot.thread != thread || slot.process != process)) {
            slot = slot.chain;
        }
        return slot;
    }

    private void chain(Slot<E> slot) {
        slot.first = true;
        slot.chain = buckets.set(bucket(slot.process, slot.thread, slot.tag), slot);
    }

    @SuppressWarnings("ReferenceEquality")
    private void unchain(Slot<E> slot) {
        slot.first = false;
        int bucket = bucket(slot.process, slot.thread, slot.tag);
        Slot<E> before = buckets.get(bucket);
        if (before == slot) {
            buckets.set(bucket, slot.chain);
            return;
        }
        for (; before != null; before = before.chain) {
            if (before.chain == slot) {
                before.chain = slot.chain;
                return;
            }
        }
    }

    private void grow() {
        List<@Nullable Slot<E>> old = buckets;
        buckets = emptyBuckets(old.size() * 2);
        for (Slot<E> first : old) {
            for (Slot<E> slot = first; slot != null; ) {
                Slot<E> following = slot.chain;
                chain(slot);
                slot = following;
            }
        }
    }

    private int bucket(long process, long thread, int tag) {
        long hash = ((process ^ thread) * 0x9E3779B97F4A7C15L + tag) * 0xD6E8FEB86659FD93L;
        return (int) (hash >>> 32) & (buckets.size() - 1);
    }

    private static <E> List<@Nullable Slot<E>> emptyBuckets(int count) {
        return new ArrayList<@Nullable Slot<E>>(Collections.<@Nullable Slot<E>>nCopies(count, null));
    }
}
