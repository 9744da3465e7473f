package io.tocl.fragmenter;

import java.util.Arrays;

/** A set of offsets, as sorted ranges that do not touch. A range holds its start and not its end. */
final class Ranges {
    /** Start, end, start, end and so on, strictly rising. */
    private long[] edges = new long[2];

    private int used;
    private long bytes;

    int count() {
        return used / 2;
    }

    long bytes() {
        return bytes;
    }

    long start(int index) {
        return edges[2 * index];
    }

    long end(int index) {
        return edges[2 * index + 1];
    }

    void add(long start, long end) {
        set(start, end, true);
    }

    void remove(long start, long end) {
        set(start, end, false);
    }

    /** Tells whether a range overlaps or adjoins this one, so that adding it makes no new range. */
    boolean touches(long start, long end) {
        int below = edgesBelow(start);
        return below % 2 == 1 || edgesBelow(end + 1) > below;
    }

    private void set(long start, long end, boolean member) {
        if (start >= end) {
            return;
        }
        // The edges in [start, end] go. An odd number of edges before a place means that it lies in a range.
        int from = edgesBelow(start);
        int to = edgesBelow(end + 1);
        long held = 0;
        long at = start;
        for (int i = from; i <= to; i++) {
            long next = i < to ? edges[i] : end;
            held += i % 2 == 1 ? next - at : 0;
            at = next;
        }
        bytes += (member ? end - start : 0) - held;

        boolean edgeAtStart = (from % 2 == 1) != member;
        boolean edgeAtEnd = (to % 2 == 1) != member;
        int tail = from + (edgeAtStart ? 1 : 0) + (edgeAtEnd ? 1 : 0);
        int needed = tail + used - to;
        if (needed > edges.length) {
            edges = Arrays.copyOf(edges, 2 * needed);
        }
        System.arraycopy(edges, to, edges, tail, used - to);
        used = needed;
        if (edgeAtStart) {
            edges[from] = start;
        }
        if (edgeAtEnd) {
            edges[tail - 1] = end;
        }
    }

    private int edgesBelow(long offset) {
        int found = Arrays.binarySearch(edges, 0, used, offset);
        return found >= 0 ? found : -found - 1;
    }
}
