package io.tocl.durable;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * The layout of a record: one Chronicle document, with one or more messages from one source. Numbers are
 * little-endian. An instance builds one record at a time, for one thread at a time.
 *
 * <pre>
 * 0          1     2               4          8         12        16       24
 * version:8  0:8   sourceBytes:16  synced:32  first:32  count:32  time:64  source  {@link Entries}  zeros  checksum:32
 * </pre>
 *
 * {@code synced} says how much of the file was on the disk when this was written, {@code first} how many messages the
 * file held, and {@code time} is in milliseconds since 1970. The zeros fill up to a multiple of 4. The checksum is the
 * CRC32C of all before it, xor the segment's salt, so that a record is valid only in its own file.
 */
@SuppressWarnings("ByteBufferBackingArray") // Disk.buffer makes them all
final class Records {
    static final byte VERSION = 1;
    static final int SOURCE_BYTES_AT = 2;
    static final int SYNCED_AT = 4;
    static final int FIRST_AT = 8;
    static final int COUNT_AT = 12;
    static final int TIME_AT = 16;
    static final int SOURCE_AT = 24;

    /** The most that a record adds to its source and its entries, with Chronicle's length before it. */
    static final int OVERHEAD_BYTES = SOURCE_AT + 3 * Integer.BYTES;

    static final int LEAST_BYTES = SOURCE_AT + Entries.HEADER_BYTES + Integer.BYTES;
    static final int MOST_BYTES = OVERHEAD_BYTES + Source.MOST_BYTES + Entries.MOST_BYTES;

    private final CRC32C crc = new CRC32C();
    private ByteBuffer bytes = Disk.buffer(1024);

    static int checksum(CRC32C crc, byte[] record, int at, int length, int salt) {
        crc.reset();
        crc.update(record, at, length);
        return (int) crc.getValue() ^ salt;
    }

    /** Starts a record, and returns the buffer to put at most {@code entryBytes} of entries in. */
    ByteBuffer begin(byte[] source, int entryBytes) {
        int most = OVERHEAD_BYTES + source.length + entryBytes;
        if (bytes.capacity() < most) {
            bytes = Disk.buffer(Math.clamp(2L * bytes.capacity(), most, MOST_BYTES));
        }
        bytes.put(0, VERSION).putShort(SOURCE_BYTES_AT, (short) source.length);
        return bytes.position(SOURCE_AT).put(source);
    }

    /** Completes it as the next record of a segment. It lies before the position of the returned buffer. */
    ByteBuffer finish(Segment segment, int count, long timeMs) {
        while (bytes.position() % Integer.BYTES != 0) {
            bytes.put((byte) 0);
        }
        bytes.putInt(SYNCED_AT, segment.synced()).putInt(FIRST_AT, segment.count());
        bytes.putInt(COUNT_AT, count).putLong(TIME_AT, timeMs);
        return bytes.putInt(checksum(crc, bytes.array(), 0, bytes.position(), segment.salt));
    }
}
