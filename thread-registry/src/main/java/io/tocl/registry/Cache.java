package io.tocl.registry;

import java.util.LinkedHashMap;
import org.jspecify.annotations.Nullable;

/** A bounded map that forgets what was used longest ago. Any thread may call. */
final class Cache<K, V> {
    private final LinkedHashMap<K, V> entries = new LinkedHashMap<>(16, 0.75f, true);
    private final int capacity;

    Cache(int capacity) {
        this.capacity = capacity;
    }

    synchronized @Nullable V get(K key) {
        return entries.get(key);
    }

    synchronized void put(K key, V value) {
        entries.put(key, value);
        if (entries.size() > capacity) {
            entries.pollFirstEntry();
        }
    }

    synchronized void remove(K key) {
        entries.remove(key);
    }
}
