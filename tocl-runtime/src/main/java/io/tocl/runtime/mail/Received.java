package io.tocl.runtime.mail;

import io.tocl.Address;
import io.tocl.Message;
import io.tocl.ToclException;
import io.tocl.spi.Block;
import java.lang.foreign.ValueLayout;

/** A message while a user holds it. */
final class Received extends Holding implements Message {
    private static final int MAX_ARRAY_BYTES = Integer.MAX_VALUE - 8;

    private final Address source;
    private final int tag;

    Received(Office office, Block block, long length, Address source, int tag) {
        super(office, block, length);
        this.source = source;
        this.tag = tag;
    }

    @Override
    public Address source() {
        return source;
    }

    @Override
    public int tag() {
        return tag;
    }

    @Override
    public byte[] toByteArray() {
        if (payload.byteSize() > MAX_ARRAY_BYTES) {
            throw new ToclException(
                    "a message of " + payload.byteSize() + " bytes is too long for an array; use segment()");
        }
        try {
            return segment().toArray(ValueLayout.JAVA_BYTE);
        } catch (IllegalStateException unmapped) {
            throw Failures.processClosed();
        }
    }

    @Override
    public String toString() {
        return "message of " + payload.byteSize() + " bytes with tag " + tag + " from " + source;
    }
}
