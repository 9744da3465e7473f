package io.tocl.durable;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * What an outbox and an inbox say to each other, in ordinary messages. Numbers are little-endian.
 *
 * <pre>
 * ENTRIES  version:8 0:8 sourceBytes:16 count:32 previous:64 source {@link Entries}
 * PART     version:8 0:8 sourceBytes:16 tag:32   previous:64 source sequence:64 length:64 offset:64 bytes
 * REPLY    version:8 0:24 frames:32 refusal
 * </pre>
 *
 * {@code previous} is the last sequence number that the sending mailbox has sent before, or 0. An inbox takes a frame
 * only if it has that one, so nothing overtakes a frame that was refused. A reply says that so many more frames are
 * stored. If it has a refusal, in UTF-8, the next one is not, and the outbox starts again from another mailbox.
 */
@SuppressWarnings("ByteBufferBackingArray") // Disk.buffer makes them all
final class Frames {
    static final int ENTRIES = 1;
    static final int PART = 2;
    static final int REPLY = 3;

    static final byte VERSION = 1;
    static final int SOURCE_BYTES_AT = 2;
    static final int NUMBER_AT = 4;
    static final int PREVIOUS_AT = 8;
    static final int SOURCE_AT = 16;
    static final int PART_HEADER_BYTES = 3 * Long.BYTES;
    static final int MOST_BYTES = SOURCE_AT + Source.MOST_BYTES + PART_HEADER_BYTES + Entries.MOST_BYTES;

    private static final int REFUSAL_AT = 8;

    /** An inbox's answer. Its refusal is empty if all is well. */
    record Reply(int frames, String refusal) {
        static Reply read(byte[] bytes) {
            if (bytes.length < REFUSAL_AT || bytes[0] != VERSION) {
                return new Reply(0, "it speaks another version of durable mail; use the same ToCL at both ends");
            }
            int frames = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(NUMBER_AT);
            return new Reply(frames, Text.oneLine(new String(bytes, REFUSAL_AT, bytes.length - REFUSAL_AT, UTF_8)));
        }

        byte[] toBytes() {
            byte[] text = refusal.getBytes(UTF_8);
            ByteBuffer out = Disk.buffer(REFUSAL_AT + text.length);
            return out.putInt(VERSION).putInt(frames).put(text).array();
        }
    }

    private Frames() {}

    /** Returns what an inbox is called in the directory, where no ordinary sender or mailbox mistakes it. */
    static String inboxName(String name) {
        return "durable-inbox:" + name;
    }

    static String outboxName(String name) {
        return "durable-outbox:" + name;
    }

    /** Starts a frame, and leaves the buffer's position after the source. */
    static ByteBuffer begin(ByteBuffer out, byte[] source, long previous) {
        out.clear().putShort(VERSION).putShort((short) source.length);
        return out.putInt(0).putLong(previous).put(source);
    }
}
