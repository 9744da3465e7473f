package io.tocl.group;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import io.tocl.ToclException;
import java.lang.foreign.MemorySegment;

/**
 * The usual combiners, for numbers in the machine's byte order. Integer sums wrap around, and minimum and maximum are
 * those of {@link Math}. Any thread may use them. They keep no reference to the memory, and {@link #combine} throws
 * {@link ToclException} unless both segments hold the same whole number of elements.
 */
public enum Reduction implements Combiner {
    // An ordinal travels in a window's requests, so new constants go at the end.
    INT_SUM(Type.INT, Rule.SUM),
    INT_MIN(Type.INT, Rule.MIN),
    INT_MAX(Type.INT, Rule.MAX),
    LONG_SUM(Type.LONG, Rule.SUM),
    LONG_MIN(Type.LONG, Rule.MIN),
    LONG_MAX(Type.LONG, Rule.MAX),
    LONG_AND(Type.LONG, Rule.AND),
    LONG_OR(Type.LONG, Rule.OR),
    LONG_XOR(Type.LONG, Rule.XOR),
    FLOAT_SUM(Type.FLOAT, Rule.SUM),
    FLOAT_MIN(Type.FLOAT, Rule.MIN),
    FLOAT_MAX(Type.FLOAT, Rule.MAX),
    DOUBLE_SUM(Type.DOUBLE, Rule.SUM),
    DOUBLE_MIN(Type.DOUBLE, Rule.MIN),
    DOUBLE_MAX(Type.DOUBLE, Rule.MAX);

    enum Type {
        INT,
        LONG,
        FLOAT,
        DOUBLE
    }

    private enum Rule {
        SUM,
        MIN,
        MAX,
        AND,
        OR,
        XOR
    }

    final Type type;
    private final Rule rule;

    Reduction(Type type, Rule rule) {
        this.type = type;
        this.rule = rule;
    }

    @Override
    public int elementBytes() {
        return type == Type.INT || type == Type.FLOAT ? Integer.BYTES : Long.BYTES;
    }

    @Override
    public void combine(MemorySegment into, MemorySegment from) {
        long bytes = into.byteSize();
        if (from.byteSize() != bytes || (bytes & (elementBytes() - 1)) != 0) {
            throw new ToclException(this + " needs two equal numbers of whole elements, not " + bytes + " and "
                    + from.byteSize() + " bytes");
        }
        switch (type) {
            case INT -> combineInts(into, from, bytes / Integer.BYTES);
            case LONG -> combineLongs(into, from, bytes / Long.BYTES);
            case FLOAT -> combineFloats(into, from, bytes / Float.BYTES);
            case DOUBLE -> combineDoubles(into, from, bytes / Double.BYTES);
        }
    }

    private void combineInts(MemorySegment into, MemorySegment from, long count) {
        boolean sum = rule == Rule.SUM;
        boolean min = rule == Rule.MIN;
        for (long i = 0; i < count; i++) {
            int a = into.getAtIndex(JAVA_INT_UNALIGNED, i);
            int b = from.getAtIndex(JAVA_INT_UNALIGNED, i);
            into.setAtIndex(JAVA_INT_UNALIGNED, i, sum ? a + b : min ? Math.min(a, b) : Math.max(a, b));
        }
    }

    private void combineLongs(MemorySegment into, MemorySegment from, long count) {
        boolean sum = rule == Rule.SUM;
        for (long i = 0; i < count; i++) {
            long a = into.getAtIndex(JAVA_LONG_UNALIGNED, i);
            long b = from.getAtIndex(JAVA_LONG_UNALIGNED, i);
            into.setAtIndex(JAVA_LONG_UNALIGNED, i, sum ? a + b : combineLong(a, b));
        }
    }

    private long combineLong(long a, long b) {
        return switch (rule) {
            case SUM -> a + b;
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case AND -> a & b;
            case OR -> a | b;
            case XOR -> a ^ b;
        };
    }

    private void combineFloats(MemorySegment into, MemorySegment from, long count) {
        boolean sum = rule == Rule.SUM;
        boolean min = rule == Rule.MIN;
        for (long i = 0; i < count; i++) {
            float a = into.getAtIndex(JAVA_FLOAT_UNALIGNED, i);
            float b = from.getAtIndex(JAVA_FLOAT_UNALIGNED, i);
            into.setAtIndex(JAVA_FLOAT_UNALIGNED, i, sum ? a + b : min ? Math.min(a, b) : Math.max(a, b));
        }
    }

    private void combineDoubles(MemorySegment into, MemorySegment from, long count) {
        boolean sum = rule == Rule.SUM;
        boolean min = rule == Rule.MIN;
        for (long i = 0; i < count; i++) {
            double a = into.getAtIndex(JAVA_DOUBLE_UNALIGNED, i);
            double b = from.getAtIndex(JAVA_DOUBLE_UNALIGNED, i);
            into.setAtIndex(JAVA_DOUBLE_UNALIGNED, i, sum ? a + b : min ? Math.min(a, b) : Math.max(a, b));
        }
    }
}
