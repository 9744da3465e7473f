package io.tocl.durable;

import java.io.IOException;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a {@link Store} holds, as its reader sees it: messages to hand out and to acknowledge. Any thread may call. */
final class Stock implements Shelf {
    /** Fires when there may be more to read, and at the close. */
    final Signal readable = new Signal();

    private final Segments segments;
    private final DurableOptions options;
    private final Janitor janitor;
    private final Runnable checkOpen;

    Stock(Segments segments, DurableOptions options, Janitor janitor, Runnable checkOpen) {
        this.segments = segments;
        this.options = options;
        this.janitor = janitor;
        this.checkOpen = checkOpen;
    }

    /** Acknowledges the messages from {@code from} to just before {@code to}. */
    void acknowledge(Segment segment, int from, int to) {
        if (!segment.acknowledge(from, to)) {
            checkOpen.run();
        } else if (segment.isSpent()) {
            janitor.wake();
        }
    }

    /** Counts the messages that are not acknowledged. */
    long backlog() {
        return segments.all().stream()
                .mapToLong(segment -> Math.max(0, segment.count() - segment.acknowledged()))
                .sum();
    }

    /** Returns a test of whether all that is here now has been acknowledged, for a store where that happens in order. */
    BooleanSupplier whetherDrained() {
        List<Segment> now = segments.all();
        int[] counts = now.stream().mapToInt(Segment::count).toArray();
        return () -> IntStream.range(0, counts.length).allMatch(i -> now.get(i).acknowledged() >= counts[i]);
    }

    @Override
    public @Nullable Segment after(long number) {
        for (Segment segment : segments.all()) {
            if (segment.number > number) {
                return segment;
            }
        }
        return null;
    }

    @Override
    public int readableEnd(Segment segment) {
        return options.syncsAlways() ? segment.synced() : segment.end();
    }

    @Override
    public Acks acksOf(Segment segment) throws IOException {
        return segment.openAcks(segment.count());
    }

    @Override
    public void giveUp(Segment segment, int from, int to, Damage damage) {
        if (!options.skipsDamage()) {
            throw damage;
        }
        if (from < to) {
            Text.warn(damage.finding() + "; up to " + (to - from) + " messages are given up");
            acknowledge(segment, from, to);
        }
    }
}
