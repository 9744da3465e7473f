package io.tocl.durable;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tocl.ToclException;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What a folder holds. Immutable. Its stored form is little-endian, and a text is a 16-bit length and UTF-8:
 *
 * <pre>
 * role:8 id:64 name receiver nextSequence:64 nextSegment:64
 * segments:32 { number:64 end:32 count:32 otherBytes:64 settled:8 }
 * marks:32 { queue:64 name sequence:64 }
 * </pre>
 *
 * @param marks for each source of an inbox, the last sequence number in the sealed segments; the longest silent first
 */
record Manifest(
        Identity identity, long nextSequence, long nextSegment, List<Listing> segments, Map<Source, Long> marks) {
    /**
     * One segment.
     *
     * @param end where its last record ends
     * @param count of its messages
     * @param otherBytes the size of its acknowledgements and its large messages
     * @param settled whether it is sealed and on the disk. If not, it may hold more than is said here, or less
     */
    record Listing(long number, int end, int count, long otherBytes, boolean settled) {
        Listing {
            if (!isNumber(number) || end < 0 || count < 0 || count > Segment.MOST_MESSAGES || otherBytes < 0) {
                throw new IllegalArgumentException("segment " + number + " is out of range");
            }
        }
    }

    Manifest {
        if (!isNumber(nextSegment)) {
            throw new IllegalArgumentException("the next segment is out of range");
        }
    }

    static Manifest empty(Identity identity) {
        return new Manifest(identity, 0, 0, List.of(), Map.of());
    }

    static Manifest read(ByteBuffer in) {
        int code = in.get();
        Identity.Role role = Stream.of(Identity.Role.values())
                .filter(known -> known.code == code)
                .findFirst()
                .orElseThrow(() -> new ToclException("a folder of the kind " + code + " needs a later ToCL"));
        Identity identity = new Identity(role, in.getLong(), readText(in), readText(in));
        long nextSequence = in.getLong();
        long nextSegment = in.getLong();
        List<Listing> segments = new ArrayList<>();
        for (int left = in.getInt(); left > 0; left--) {
            segments.add(new Listing(in.getLong(), in.getInt(), in.getInt(), in.getLong(), in.get() != 0));
        }
        Map<Source, Long> marks = new LinkedHashMap<>();
        for (int left = in.getInt(); left > 0; left--) {
            marks.put(new Source(in.getLong(), readText(in)), in.getLong());
        }
        return new Manifest(identity, nextSequence, nextSegment, segments, marks);
    }

    /** Returns a size that the stored form does not exceed. */
    int mostBytes() {
        int chars = identity.name().length() + identity.receiver().length();
        for (Source source : marks.keySet()) {
            chars += source.name().length();
        }
        return 64 + 32 * (segments.size() + marks.size()) + 3 * chars;
    }

    void write(ByteBuffer out) {
        out.put((byte) identity.role().code).putLong(identity.id());
        writeText(out, identity.name());
        writeText(out, identity.receiver());
        out.putLong(nextSequence).putLong(nextSegment).putInt(segments.size());
        for (Listing segment : segments) {
            out.putLong(segment.number).putInt(segment.end).putInt(segment.count);
            out.putLong(segment.otherBytes).put((byte) (segment.settled ? 1 : 0));
        }
        out.putInt(marks.size());
        marks.forEach((source, sequence) -> {
            writeText(out.putLong(source.queue()), source.name());
            out.putLong(sequence);
        });
    }

    boolean lists(long number) {
        return segments.stream().anyMatch(segment -> segment.number == number);
    }

    /** A segment is called after the day of its number. */
    private static boolean isNumber(long number) {
        return number >= 0 && number < LocalDate.MAX.toEpochDay();
    }

    private static String readText(ByteBuffer in) {
        byte[] text = new byte[Short.toUnsignedInt(in.getShort())];
        in.get(text);
        return new String(text, UTF_8);
    }

    private static void writeText(ByteBuffer out, String text) {
        byte[] bytes = text.getBytes(UTF_8);
        out.putShort((short) bytes.length).put(bytes);
    }
}
