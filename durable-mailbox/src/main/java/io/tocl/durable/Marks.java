package io.tocl.durable;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The last sequence number that an inbox has from each source, by which it knows a repeat. One thread at a time uses
 * it.
 */
final class Marks {
    /** Beyond these, the longest silent is forgotten. Only what it was never told is stored can then enter twice. */
    static final int MOST_SOURCES = 65_536;

    private final LinkedHashMap<Source, Long> marks;

    Marks(Map<Source, Long> stored) {
        marks = new LinkedHashMap<>(stored);
    }

    /** Returns 0 for a source that is new. */
    long of(Source source) {
        return marks.getOrDefault(source, 0L);
    }

    void raise(Source source, long sequence) {
        marks.putLast(source, Math.max(sequence, of(source)));
        if (marks.size() > MOST_SOURCES) {
            marks.pollFirstEntry();
        }
    }

    Map<Source, Long> copy() {
        return new LinkedHashMap<>(marks);
    }
}
