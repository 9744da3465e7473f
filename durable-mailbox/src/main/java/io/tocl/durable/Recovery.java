package io.tocl.durable;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/** Finds out what a segment holds that was being written when the manifest was. Any thread may call. */
final class Recovery {
    private static final int SECTOR_BYTES = 512;

    private Recovery() {}

    /** Returns the segment as far as it is intact, sealed, and raises the marks by its messages. Changes no file. */
    static Segment scan(Path folder, Identity identity, long number, Marks marks) throws IOException {
        Segment segment = new Segment(folder, identity, number);
        try (SegmentReader reader = new SegmentReader(segment)) {
            int limit = reader.fileBytes();
            while (reader.next(limit) || (skipsDamage(reader, limit) && reader.next(limit))) {
                ByteBuffer bytes = reader.bytes();
                long largeBytes = 0;
                long sequence = 0;
                for (int left = reader.count(), at = reader.entriesAt(); left > 0; left--) {
                    sequence = Entries.sequence(bytes, at);
                    largeBytes += Entries.isLarge(bytes, at) ? LargeFile.bytesFor(Entries.length(bytes, at)) : 0;
                    at += Entries.size(bytes, at);
                }
                if (identity.role() == Identity.Role.INBOX && reader.sourceBytes() > 0) {
                    marks.raise(Source.read(bytes, reader.sourceAt(), reader.sourceBytes()), sequence);
                }
                segment.grow(reader.position(), reader.ordinal() - segment.count(), largeBytes);
            }
        }
        segment.grow(segment.end(), 0, Acks.bytesFor(segment.count()));
        segment.seal();
        return segment;
    }

    /** Marks the end of a file that nothing appends to, and cuts off the rest. After a crash, reports what that held. */
    static void finish(Segment segment, boolean crashed) throws IOException {
        try (SegmentReader reader = new SegmentReader(segment);
                RandomAccessFile file = Disk.openToWrite(segment.file())) {
            reader.moveTo(segment.end(), segment.count());
            reader.next(reader.fileBytes()); // passes Chronicle's own documents
            int end = reader.position();
            if (crashed && reader.hasRemains(reader.fileBytes())) {
                Text.warn(Text.quote(segment.file()) + " has a torn tail from byte " + end
                        + " on, which is cut off; the " + segment.count() + " messages before it are kept");
            }
            file.setLength(end + Integer.BYTES);
            file.seek(end);
            file.writeInt(Integer.reverseBytes(SegmentReader.END_OF_FILE));
        }
    }

    /**
     * Tells damage, which is passed here and reported when it is read, from a torn tail. A killed process leaves nothing
     * intact after the tear. A loss of power may, but then a sector between still ends in its zeros, and no later
     * record says that this place was on the disk.
     */
    private static boolean skipsDamage(SegmentReader reader, int limit) throws IOException {
        int from = reader.position();
        if (!reader.skipToIntact(limit)) {
            return false;
        }
        int to = reader.position();
        int ordinal = reader.ordinal();
        boolean torn = false;
        for (int at = (from / SECTOR_BYTES + 1) * SECTOR_BYTES; at <= to && !torn; at += SECTOR_BYTES) {
            torn = reader.isZero(Math.max(from, at - SECTOR_BYTES), at);
        }
        while (torn && (reader.next(limit) || (reader.skipToIntact(limit) && reader.next(limit)))) {
            torn = reader.synced() <= from;
        }
        reader.moveTo(to, ordinal);
        return !torn;
    }
}
