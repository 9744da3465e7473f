package io.tocl;

/**
 * What happened to an entry that a {@link Watch} follows.
 *
 * @param entry as it is now; for {@link Kind#LEFT}, as the watch last gave it
 */
public record Change(Kind kind, Entry entry) {
    /** Seen from the query: an entry whose attributes come to match has arrived, and one that ceases to has left. */
    public enum Kind {
        ARRIVED,
        CHANGED,
        LEFT
    }
}
