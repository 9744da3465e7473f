package io.tocl.window;

import io.tocl.Address;
import io.tocl.ToclException;
import java.lang.foreign.MemorySegment;
import java.util.HexFormat;

/**
 * Names a window, and proves a right to it. It travels as bytes or as text, and whoever in the cluster has either has
 * the right.
 *
 * @param window where the window is
 * @param secret a random number, by which the owner knows which {@link Access} it gave
 */
public record WindowKey(Address window, long secret) {
    /** The size of the binary form: the address, and the secret in little-endian order. */
    public static final int BYTES = Address.BYTES + Long.BYTES;

    /**
     * Reads what {@link #toString} wrote.
     *
     * @throws ToclException if the text is no key
     */
    public static WindowKey parse(String text) {
        String[] parts = text.strip().split("/", -1);
        if (parts.length != 2 || !parts[1].matches("\\p{XDigit}{16}")) {
            throw new ToclException("this is no window's key: expected an address, a / and 16 hexadecimal digits");
        }
        return new WindowKey(Address.parse(parts[0]), HexFormat.fromHexDigitsToLong(parts[1]));
    }

    /** Reads the binary form at {@code offset}, which need not be aligned. */
    public static WindowKey readFrom(MemorySegment segment, long offset) {
        return new WindowKey(Address.readFrom(segment, offset), segment.get(Protocol.LONG, offset + Address.BYTES));
    }

    /** Writes the binary form at {@code offset}, which need not be aligned. */
    public void writeTo(MemorySegment segment, long offset) {
        segment.set(Protocol.LONG, offset + Address.BYTES, secret);
        window.writeTo(segment, offset);
    }

    /** Returns the text form, secret included. */
    @Override
    public String toString() {
        return window + "/" + HexFormat.of().toHexDigits(secret);
    }
}
