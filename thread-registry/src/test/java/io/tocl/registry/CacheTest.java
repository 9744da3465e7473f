package io.tocl.registry;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CacheTest {
    @Test
    void forgetsWhatWasUsedLongestAgo() {
        Cache<String, String> cache = new Cache<>(2);
        cache.put("old", "1");
        cache.put("idle", "2");
        assertThat(cache.get("old")).isEqualTo("1");
        cache.put("new", "3");
        assertThat(cache.get("idle")).isNull();
        assertThat(cache.get("old")).isEqualTo("1");
    }
}
