package io.tocl.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tocl.ToclException;
import java.nio.BufferUnderflowException;
import java.util.zip.CRC32C;

/**
 * A record as bytes: a version, a checksum of its shape, and its components. Immutable.
 *
 * @param <T> the record
 */
final class RecordFormat<T extends Record> {
    private static final byte VERSION = 1;

    private final Class<T> type;
    private final Shape shape;
    private final String description;
    private final int checksum;

    RecordFormat(Class<T> type) {
        if (!type.isRecord()) {
            throw new ToclException(type.getName() + " is no record; give a record's class, or use Codec.of");
        }
        this.type = type;
        Shapes shapes = new Shapes();
        shape = shapes.ofRecord(type);
        description = shapes.description();
        CRC32C sum = new CRC32C();
        sum.update(description.getBytes(UTF_8));
        checksum = (int) sum.getValue();
    }

    byte[] encode(T value) throws ReflectiveOperationException {
        Shape.Out out = new Shape.Out();
        out.room(1 + Integer.BYTES).put(VERSION).putInt(checksum);
        shape.write(value, out);
        return out.toByteArray();
    }

    T decode(byte[] bytes) throws ReflectiveOperationException {
        Shape.In in = new Shape.In(bytes);
        if (bytes.length < 1 + Integer.BYTES || in.bytes.get() != VERSION || in.bytes.getInt() != checksum) {
            throw new ToclException("the bytes are not a " + type.getSimpleName() + description
                    + "; both ends need a record with the same components");
        }
        try {
            T value = type.cast(shape.read(in));
            if (value != null && !in.bytes.hasRemaining()) {
                return value;
            }
        } catch (BufferUnderflowException _) {
            // It is too short, and reported as one that is too long is.
        }
        throw new ToclException("the bytes of a " + type.getSimpleName() + " are damaged: their length is wrong");
    }
}
