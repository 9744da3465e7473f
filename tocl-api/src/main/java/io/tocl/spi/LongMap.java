package io.tocl.spi;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A hash map that does not box its keys, so that a look-up makes no garbage. Its owner guards it.
 *
 * @param <V> the values
 */
public final class LongMap<V> {
    private long[] keys = new long[4];
    private @Nullable Object[] values = new Object[4];
    private int size;

    /** Returns the value of {@code key}, or null. */
    public @Nullable V get(long key) {
        return valueAt(slotOf(key));
    }

    /** Sets the value of {@code key}. */
    public void put(long key, V value) {
        int slot = slotOf(key);
        if (values[slot] == null) {
            size++;
        }
        keys[slot] = key;
        values[slot] = value;
        if (size * 2 > keys.length) {
            resize(keys.length * 2);
        }
    }

    /** Removes {@code key} and returns its value, or null. */
    public @Nullable V remove(long key) {
        int hole = slotOf(key);
        V removed = valueAt(hole);
        if (removed == null) {
            return null;
        }
        int mask = keys.length - 1;
        // Close the gap, or the keys that once probed past it could no longer be found.
        for (int slot = (hole + 1) & mask; values[slot] != null; slot = (slot + 1) & mask) {
            if (((slot - home(keys[slot])) & mask) >= ((slot - hole) & mask)) {
                keys[hole] = keys[slot];
                values[hole] = values[slot];
                hole = slot;
            }
        }
        values[hole] = null;
        if (--size * 16 < keys.length && keys.length > 64) {
            resize(keys.length / 4);
        }
        return removed;
    }

    /** Returns the number of keys. */
    public int size() {
        return size;
    }

    /** Returns a snapshot of the values, in no order. */
    public List<V> values() {
        List<V> all = new ArrayList<>(size);
        for (int slot = 0; slot < keys.length; slot++) {
            V value = valueAt(slot);
            if (value != null) {
                all.add(value);
            }
        }
        return all;
    }

    /** Returns an independent map with the same content. */
    public LongMap<V> copy() {
        LongMap<V> copy = new LongMap<>();
        copy.keys = keys.clone();
        copy.values = values.clone();
        copy.size = size;
        return copy;
    }

    @SuppressWarnings("unchecked") // only put fills the array
    private @Nullable V valueAt(int slot) {
        return (V) values[slot];
    }

    private int home(long key) {
        return (int) ((key * 0x9E3779B97F4A7C15L) >>> 32) & (keys.length - 1);
    }

    private int slotOf(long key) {
        int slot = home(key);
        while (values[slot] != null && keys[slot] != key) {
            slot = (slot + 1) & (keys.length - 1);
        }
        return slot;
    }

    private void resize(int capacity) {
        long[] oldKeys = keys;
        @Nullable Object[] oldValues = values;
        keys = new long[capacity];
        values = new Object[capacity];
        for (int old = 0; old < oldKeys.length; old++) {
            if (oldValues[old] != null) {
                int slot = slotOf(oldKeys[old]);
                keys[slot] = oldKeys[old];
                values[slot] = oldValues[old];
            }
        }
    }
}
