package io.tocl.samples.search;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * What became of some files.
 *
 * @param skipped names the first few that were not indexed, the unreadable ones before the binary ones
 */
record Inventory(int indexed, int binary, int unreadable, List<Skipped> skipped) {
    static final int MAX_NAMED = 20;
    static final Inventory EMPTY = new Inventory(0, 0, 0, List.of());
    static final Inventory ONE_INDEXED = new Inventory(1, 0, 0, List.of());

    private static final String BINARY = "binary";
    private static final Comparator<Skipped> UNREADABLE_FIRST =
            Comparator.comparing((Skipped file) -> file.reason().equals(BINARY)).thenComparing(Skipped::path);

    record Skipped(String path, String reason) {}

    static Inventory ofBinary(String path) {
        return new Inventory(0, 1, 0, List.of(new Skipped(path, BINARY)));
    }

    static Inventory ofUnreadable(String path, String reason) {
        return new Inventory(0, 0, 1, List.of(new Skipped(path, reason)));
    }

    Inventory plus(Inventory other) {
        return new Inventory(
                indexed + other.indexed,
                binary + other.binary,
                unreadable + other.unreadable,
                Stream.concat(skipped.stream(), other.skipped.stream())
                        .sorted(UNREADABLE_FIRST)
                        .limit(MAX_NAMED)
                        .toList());
    }
}
