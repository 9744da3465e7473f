package io.tocl.rail;

import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;

/** Numbers as they travel between hosts: little-endian, at any alignment. */
public final class Wire {
    /** 32 bits. */
    public static final ValueLayout.OfInt INT = ValueLayout.JAVA_INT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

    /** 64 bits. */
    public static final ValueLayout.OfLong LONG = ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

    private Wire() {}
}
