package io.tocl.group;

import io.tocl.Address;
import java.lang.foreign.MemorySegment;

/**
 * Where a member is.
 *
 * @param in the mailbox that it receives in
 * @param out the mailbox that it sends from
 */
record Seat(Address in, Address out) {
    static final int BYTES = 2 * Address.BYTES;

    static Seat readFrom(MemorySegment segment, long offset) {
        return new Seat(Address.readFrom(segment, offset), Address.readFrom(segment, offset + Address.BYTES));
    }

    void writeTo(MemorySegment segment, long offset) {
        in.writeTo(segment, offset);
        out.writeTo(segment, offset + Address.BYTES);
    }
}
