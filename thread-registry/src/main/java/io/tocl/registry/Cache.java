package io.tocl.registry;

import java.util.LinkedHashMap;
import org.jspecify.annotations.Nullable;

/** A bounded map that forgets what was used longest ago. Any thread may call. */
public final class Cache<K, V> {
    private final LinkedHashMap<K, V> entries = new LinkedHashMap<>(16, 0.75f, true);
    private final int capacity;

    /** Makes an empty one. */
    public Cache(int capacity) {
        this.capacity = capacity;
    }

    /** Returns a value, which counts as its use, or null. */
    public synchronized @Nullable V get(K key) {
        return entries.get(key);
    }

    /** Adds or replaces a value. */
    public synchronized void put(K key, V value) {
        entries.put(key, value);
        if (entries.size() > capacity) {
            entries.pollFirstEntry();
        }
    }

    /** Forgets a value. */
    public synchronized void remove(K key) {
        entries.remove(key);
    }
}
