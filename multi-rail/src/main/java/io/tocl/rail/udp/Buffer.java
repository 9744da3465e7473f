package io.tocl.rail.udp;

import static io.tocl.rail.udp.Format.CHECKSUM;
import static io.tocl.rail.udp.Format.COMMON_BYTES;
import static io.tocl.rail.udp.Format.CURRENT_VERSION;
import static io.tocl.rail.udp.Format.KIND;
import static io.tocl.rail.udp.Format.LENGTH;
import static io.tocl.rail.udp.Format.TOKEN;
import static io.tocl.rail.udp.Format.VERSION;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** Native memory for datagrams or a stretch of a stream. One thread uses it at a time. */
final class Buffer {
    /** For absolute access only. */
    final ByteBuffer bytes;

    final MemorySegment memory;

    /** The next spare one in a {@link Pool}. */
    @Nullable
    Buffer next;

    private final ByteBuffer window;
    private final CRC32C crc = new CRC32C();

    Buffer(int capacityBytes) {
        bytes = ByteBuffer.allocateDirect(capacityBytes).order(ByteOrder.LITTLE_ENDIAN);
        memory = MemorySegment.ofBuffer(bytes);
        window = bytes.duplicate();
    }

    /** Returns a stretch for a channel. It is valid until the next call of any method. */
    ByteBuffer window(int from, int to) {
        return window.limit(to).position(from);
    }

    /** Completes a datagram whose own fields are written. */
    void seal(int at, int kind, int length, long token) {
        bytes.put(at + VERSION, CURRENT_VERSION).put(at + KIND, (byte) kind);
        bytes.putChar(at + LENGTH, (char) length).putLong(at + TOKEN, token);
        bytes.putInt(at + CHECKSUM, checksum(at, length));
    }

    /** Returns the length of the datagram that starts here, or 0 unless it is intact and of this version. */
    int verify(int at, int end) {
        if (end - at < COMMON_BYTES || bytes.get(at + VERSION) != CURRENT_VERSION) {
            return 0;
        }
        int length = bytes.getChar(at + LENGTH);
        boolean fits = length >= COMMON_BYTES && length <= end - at;
        return fits && bytes.getInt(at + CHECKSUM) == checksum(at, length) ? length : 0;
    }

    private int checksum(int at, int length) {
        crc.reset();
        crc.update(window(at + VERSION, at + length));
        return (int) crc.getValue();
    }
}
