package io.tocl;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.Objects;

/**
 * Where a mailbox is in its cluster. No address is given out twice: a restarted process gets new ones.
 *
 * @param host the global id of the host
 * @param process the global id of the process
 * @param thread the id of the mailbox within its process
 */
public record Address(long host, long process, long thread) {
    /** Matches every sender in a receive. Nothing can be sent to it. */
    public static final Address ANY = new Address(0, 0, 0);

    /** The size of the binary form: host, process and thread as little-endian 64-bit numbers. */
    public static final int BYTES = 24;

    private static final ValueLayout.OfLong ID = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

    /**
     * Reads what {@link #toString} wrote.
     *
     * @throws ToclException if the text is no address
     */
    public static Address parse(String text) {
        String trimmed = text.strip();
        if (trimmed.equals("*")) {
            return ANY;
        }
        String[] ids = trimmed.split(":", -1);
        if (ids.length != 3 || !isId(ids[0]) || !isId(ids[1]) || !isId(ids[2])) {
            throw new ToclException("'" + text.replaceAll("\\p{Cntrl}", "?")
                    + "' is not an address: expected host:process:thread in hexadecimal, or *");
        }
        return new Address(
                HexFormat.fromHexDigitsToLong(ids[0]),
                HexFormat.fromHexDigitsToLong(ids[1]),
                HexFormat.fromHexDigitsToLong(ids[2]));
    }

    /**
     * Reads the binary form at {@code offset}, which need not be aligned.
     *
     * @throws IndexOutOfBoundsException if the segment has no {@link #BYTES} there
     */
    public static Address readFrom(MemorySegment segment, long offset) {
        return new Address(segment.get(ID, offset), segment.get(ID, offset + 8), segment.get(ID, offset + 16));
    }

    /**
     * Writes the binary form at {@code offset}, which need not be aligned.
     *
     * @throws IndexOutOfBoundsException if the segment has no {@link #BYTES} there; it is then left untouched
     */
    public void writeTo(MemorySegment segment, long offset) {
        Objects.checkFromIndexSize(offset, BYTES, segment.byteSize());
        segment.set(ID, offset, host);
        segment.set(ID, offset + 8, process);
        segment.set(ID, offset + 16, thread);
    }

    // Written out, because the generated forms take tens of milliseconds to link on first use.
    @Override
    public boolean equals(Object other) {
        return other instanceof Address that && thread == that.thread && process == that.process && host == that.host;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(process * 31 + thread);
    }

    /** Returns {@code host:process:thread} in hexadecimal, or {@code *} for {@link #ANY}. */
    @Override
    public String toString() {
        return equals(ANY)
                ? "*"
                : Long.toHexString(host) + ':' + Long.toHexString(process) + ':' + Long.toHexString(thread);
    }

    private static boolean isId(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (!HexFormat.isHexDigit(text.charAt(i))) {
                return false;
            }
        }
        return !text.isEmpty() && text.length() <= 16;
    }
}
