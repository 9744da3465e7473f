package io.tocl.durable;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;

/**
 * The queue that messages come from. It is stored and sent as its id, and then the name in UTF-8.
 *
 * @param queue the random id of an outbox's queue for one receiver; a wiped outbox gets new ones
 * @param name the sender's
 */
@SuppressWarnings("ByteBufferBackingArray") // Disk.buffer makes them all
record Source(long queue, String name) {
    static final int MOST_BYTES = 4096;

    static Source read(ByteBuffer bytes, int at, int length) {
        return new Source(bytes.getLong(at), new String(bytes.array(), at + Long.BYTES, length - Long.BYTES, UTF_8));
    }

    byte[] toBytes() {
        byte[] text = name.getBytes(UTF_8);
        return Disk.buffer(Long.BYTES + text.length).putLong(queue).put(text).array();
    }
}
