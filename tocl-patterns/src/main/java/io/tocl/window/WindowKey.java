package io.tocl.window;

import io.tocl.Address;
import io.tocl.ToclException;
import java.lang.foreign.MemorySegment;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Names a window, and proves a right to it. It travels as bytes or as text, and whoever in the cluster has either has
 * the right, so keep it out of logs. It is an immutable value and holds nothing open. A key that is made up, or whose
 * window has closed, fails in {@link RemoteWindow#open}.
 */
public final class WindowKey {
    /** The size of the binary form. */
    public static final int BYTES = Address.BYTES + Long.BYTES;

    private final Address window;
    /** A random number, by which the owner knows which access it gave. */
    private final long secret;

    WindowKey(Address window, long secret) {
        this.window = window;
        this.secret = secret;
    }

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

    /**
     * Reads the binary form at {@code offset}, which need not be aligned.
     *
     * @throws IndexOutOfBoundsException if the segment has no {@link #BYTES} there
     */
    public static WindowKey readFrom(MemorySegment segment, long offset) {
        return new WindowKey(Address.readFrom(segment, offset), segment.get(Protocol.LONG, offset + Address.BYTES));
    }

    /**
     * Writes the binary form at {@code offset}, which need not be aligned.
     *
     * @throws IndexOutOfBoundsException if the segment has no {@link #BYTES} there; it is then left untouched
     */
    public void writeTo(MemorySegment segment, long offset) {
        MemorySegment place = segment.asSlice(offset, BYTES);
        window.writeTo(place, 0);
        place.set(Protocol.LONG, Address.BYTES, secret);
    }

    Address window() {
        return window;
    }

    long secret() {
        return secret;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof WindowKey key && window.equals(key.window) && secret == key.secret;
    }

    @Override
    public int hashCode() {
        return window.hashCode() ^ Long.hashCode(secret);
    }

    /** Returns the text form, secret included. */
    @Override
    public String toString() {
        return window + "/" + HexFormat.of().toHexDigits(secret);
    }
}
