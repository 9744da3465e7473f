package io.tocl.rail.udp;

/** Bytes of a stream, from {@code start} up to but not including {@code end}. */
final class Stretch {
    long start;
    long end;

    Stretch(long start, long end) {
        this.start = start;
        this.end = end;
    }
}
