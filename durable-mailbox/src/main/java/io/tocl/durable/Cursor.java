package io.tocl.durable;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Goes through the messages of a folder that are not acknowledged, in order. One thread at a time uses it. */
final class Cursor implements AutoCloseable {
    private final Shelf shelf;
    private long lastNumber = -1;
    private @Nullable Segment segment;
    private @Nullable SegmentReader reader;
    private @Nullable Acks acks;
    private @Nullable Source source;
    private int recordPosition;
    private int entriesLeft;
    private int at;
    private int nextAt;
    private int ordinal;

    /** Where the record of a message starts, for a message that is the first in it. */
    record Place(Segment segment, int position, int ordinal) {}

    Cursor(Shelf shelf) {
        this.shelf = shelf;
    }

    /**
     * Moves to the next message, if there is one yet.
     *
     * @throws Damage if that cannot be read. The cursor stays before it
     */
    boolean next() throws IOException {
        while (entriesLeft > 0 || nextRecord()) {
            at = nextAt;
            nextAt += Entries.size(bytes(), at);
            entriesLeft--;
            if (!Objects.requireNonNull(acks).has(++ordinal)) {
                return true;
            }
        }
        return false;
    }

    Segment segment() {
        return Objects.requireNonNull(segment);
    }

    int ordinal() {
        return ordinal;
    }

    /** Returns the buffer that holds the message's entry, until the cursor moves. */
    ByteBuffer bytes() {
        return reader().bytes();
    }

    /** Returns where the entry starts in {@link #bytes}. */
    int at() {
        return at;
    }

    /** Returns null in an outbox, whose records name none. */
    @Nullable
    Source source() {
        if (source == null && reader().sourceBytes() > 0) {
            source = Source.read(bytes(), reader().sourceAt(), reader().sourceBytes());
        }
        return source;
    }

    long timeMs() {
        return reader().timeMs();
    }

    Place place() {
        return new Place(segment(), recordPosition, ordinal);
    }

    /** Makes the message at an earlier place the next one. */
    void returnTo(Place place) throws IOException {
        if (reader == null || place.segment != segment) {
            enter(place.segment);
        }
        entriesLeft = 0;
        reader().moveTo(place.position, place.ordinal);
    }

    @Override
    public void close() {
        if (reader != null) {
            reader.close();
            reader = null;
        }
    }

    private SegmentReader reader() {
        return Objects.requireNonNull(reader);
    }

    private boolean nextRecord() throws IOException {
        while (reader != null || enterNext()) {
            SegmentReader open = reader();
            boolean sealed = segment().isSealed();
            int limit = shelf.readableEnd(segment());
            boolean whole = sealed && limit == segment().end();
            recordPosition = open.position();
            if (whole && (open.ordinal() >= segment().count() || segment().isSpent())) {
                close();
            } else if (!whole && recordPosition >= limit) {
                return false;
            } else if (open.next(limit)) {
                source = null;
                entriesLeft = open.count();
                nextAt = open.entriesAt();
                ordinal = open.first() - 1;
                return true;
            } else if (!passDamage(open, limit, whole)) {
                return false;
            }
        }
        return false;
    }

    /** Returns false if the end of the damage is not known yet. */
    private boolean passDamage(SegmentReader open, int limit, boolean whole) throws IOException {
        Damage damage = open.damage();
        int from = open.ordinal();
        boolean resumes = open.skipToIntact(limit);
        int position = resumes ? open.position() : limit;
        int to = resumes ? open.ordinal() : segment().count();
        open.moveTo(recordPosition, from);
        if (!resumes && !whole) {
            shelf.giveUp(segment(), from, from, damage);
            return false;
        }
        if (IntStream.range(from, to).allMatch(Objects.requireNonNull(acks)::has)) {
            Text.warn(damage.finding() + "; no waiting message is affected");
        } else {
            shelf.giveUp(segment(), from, to, damage);
        }
        open.moveTo(position, to);
        return true;
    }

    private boolean enterNext() throws IOException {
        for (Segment next = shelf.after(lastNumber); next != null; next = shelf.after(lastNumber)) {
            try {
                if (!next.isSpent()) {
                    enter(next);
                    return true;
                }
            } catch (Damage missing) {
                if (!next.isSpent()) {
                    shelf.giveUp(next, 0, next.count(), missing);
                }
            }
            lastNumber = next.number;
        }
        return false;
    }

    private void enter(Segment next) throws IOException {
        Acks opened = shelf.acksOf(next);
        SegmentReader fresh = new SegmentReader(next);
        close();
        reader = fresh;
        acks = opened;
        segment = next;
        lastNumber = next.number;
    }
}
