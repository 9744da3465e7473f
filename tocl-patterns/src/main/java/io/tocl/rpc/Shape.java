package io.tocl.rpc;

import io.tocl.ToclException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** How the values of one type in a record are written and read. Numbers are little-endian. Any thread may call. */
interface Shape {
    /** Records within records. The bound stops a cycle, or damaged bytes, before the stack ends. */
    int MAX_DEPTH = 100;

    void write(Object value, Out out) throws ReflectiveOperationException;

    Object read(In in) throws ReflectiveOperationException;

    /** Bytes that grow. One thread uses it. */
    final class Out {
        private static final int MAX_BYTES = Integer.MAX_VALUE - 8;

        int depth;

        private ByteBuffer bytes = ByteBuffer.allocate(128).order(ByteOrder.LITTLE_ENDIAN);

        /** Returns the buffer, with room for so much more. */
        ByteBuffer room(long more) {
            if (more > bytes.remaining()) {
                long needed = bytes.position() + more;
                if (needed > MAX_BYTES) {
                    throw new ToclException("the record needs more than 2 GiB; send it in parts, or as a loan");
                }
                int capacity = Math.clamp(2L * bytes.capacity(), (int) needed, MAX_BYTES);
                bytes = ByteBuffer.allocate(capacity)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .put(bytes.flip());
            }
            return bytes;
        }

        /** Writes seven bits to a byte, the lowest first. */
        void putCount(int count) {
            ByteBuffer to = room(5);
            int rest = count;
            for (; rest >= 0x80; rest >>>= 7) {
                to.put((byte) (rest | 0x80));
            }
            to.put((byte) rest);
        }

        @SuppressWarnings("ByteBufferBackingArray") // it was allocated here, and starts at the array's start
        byte[] toByteArray() {
            return Arrays.copyOf(bytes.array(), bytes.position());
        }
    }

    /** Bytes that may be damaged. One thread uses it. */
    final class In {
        final ByteBuffer bytes;
        int depth;

        In(byte[] bytes) {
            this.bytes = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        }

        /** Reads the number of things that follow, and throws unless there are bytes enough for them. */
        int count(int leastBytesEach) {
            long count = 0;
            for (int shift = 0; shift < Integer.SIZE; shift += 7) {
                byte next = bytes.get();
                count |= (next & 0x7FL) << shift;
                if (next >= 0) {
                    if (count * leastBytesEach > bytes.remaining()) {
                        break;
                    }
                    return (int) count;
                }
            }
            throw new BufferUnderflowException();
        }
    }
}
