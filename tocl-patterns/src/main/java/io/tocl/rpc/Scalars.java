package io.tocl.rpc;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The shapes of primitives, their arrays and strings. */
final class Scalars {
    static final Shape STRING = new Plain(
            (value, out) -> {
                byte[] bytes = ((String) value).getBytes(UTF_8);
                out.putCount(bytes.length);
                out.room(bytes.length).put(bytes);
            },
            in -> {
                byte[] bytes = new byte[in.count(1)];
                in.bytes.get(bytes);
                return new String(bytes, UTF_8);
            });

    private static final Map<Class<?>, Shape> PRIMITIVES = Map.of(
            boolean.class,
                    new Plain((v, out) -> out.room(1).put((byte) ((Boolean) v ? 1 : 0)), in -> in.bytes.get() != 0),
            byte.class, new Plain((v, out) -> out.room(1).put((Byte) v), in -> in.bytes.get()),
            short.class, new Plain((v, out) -> out.room(2).putShort((Short) v), in -> in.bytes.getShort()),
            char.class, new Plain((v, out) -> out.room(2).putChar((Character) v), in -> in.bytes.getChar()),
            int.class, new Plain((v, out) -> out.room(4).putInt((Integer) v), in -> in.bytes.getInt()),
            long.class, new Plain((v, out) -> out.room(8).putLong((Long) v), in -> in.bytes.getLong()),
            float.class, new Plain((v, out) -> out.room(4).putFloat((Float) v), in -> in.bytes.getFloat()),
            double.class, new Plain((v, out) -> out.room(8).putDouble((Double) v), in -> in.bytes.getDouble()));

    private static final List<ValueLayout> NUMBERS = List.of(
            JAVA_BYTE,
            ValueLayout.JAVA_SHORT_UNALIGNED,
            ValueLayout.JAVA_CHAR_UNALIGNED,
            ValueLayout.JAVA_INT_UNALIGNED,
            ValueLayout.JAVA_LONG_UNALIGNED,
            ValueLayout.JAVA_FLOAT_UNALIGNED,
            ValueLayout.JAVA_DOUBLE_UNALIGNED);

    private record Plain(BiConsumer<Object, Shape.Out> writer, Function<Shape.In, Object> reader) implements Shape {
        @Override
        public void write(Object value, Out out) {
            writer.accept(value, out);
        }

        @Override
        public Object read(In in) {
            return reader.apply(in);
        }
    }

    /** An array of numbers, which is copied in one go. */
    private record Numbers(ValueLayout element) implements Shape {
        @Override
        public void write(Object array, Out out) {
            int length = Array.getLength(array);
            out.putCount(length);
            ByteBuffer to = out.room(length * element.byteSize());
            MemorySegment.copy(array, 0, MemorySegment.ofBuffer(to), element, 0, length);
            pass(to, length);
        }

        @Override
        public Object read(In in) {
            int length = in.count((int) element.byteSize());
            Object array = Array.newInstance(element.carrier(), length);
            MemorySegment.copy(MemorySegment.ofBuffer(in.bytes), element, 0, array, 0, length);
            pass(in.bytes, length);
            return array;
        }

        private void pass(ByteBuffer bytes, int length) {
            bytes.position(bytes.position() + (int) (length * element.byteSize()));
        }
    }

    private Scalars() {}

    /** Returns the shape of a primitive or its box, or null for any other type. */
    static @Nullable Shape ofPrimitive(Class<?> type) {
        return PRIMITIVES.get(MethodType.methodType(type).unwrap().returnType());
    }

    /** Returns the shape of an array of such elements, or null if they are no numbers. */
    static @Nullable Shape ofNumbers(Class<?> element) {
        for (ValueLayout layout : NUMBERS) {
            if (layout.carrier().equals(element)) {
                return new Numbers(layout.withOrder(ByteOrder.LITTLE_ENDIAN));
            }
        }
        return null;
    }
}
