package io.tocl.durable;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.tocl.ToclException;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** A message that was read from a folder of durable mail. Any thread may call. */
@SuppressWarnings("ByteBufferBackingArray") // Disk.buffer makes them all
public sealed class StoredMessage permits Delivery {
    private final Segment segment;
    private final int ordinal;
    private final Source source;
    private final String receiver;
    private final long sequence;
    private final int tag;
    private final long length;
    private final long timeMs;
    private final long salt;

    /** Null if the payload is a {@link LargeFile}. */
    private final byte @Nullable [] payload;

    /** Copies the message that a cursor is at. */
    StoredMessage(Cursor cursor, Identity folder) {
        ByteBuffer bytes = cursor.bytes();
        int at = cursor.at();
        Source named = cursor.source();
        segment = cursor.segment();
        ordinal = cursor.ordinal();
        source = named != null ? named : new Source(folder.id(), folder.name());
        receiver = named != null ? folder.name() : folder.receiver();
        sequence = Entries.sequence(bytes, at);
        tag = Entries.tag(bytes, at);
        length = Entries.length(bytes, at);
        timeMs = cursor.timeMs();
        boolean large = Entries.isLarge(bytes, at);
        salt = large ? Entries.salt(bytes, at) : 0;
        int start = at + Entries.HEADER_BYTES;
        payload = large ? null : Arrays.copyOfRange(bytes.array(), start, start + (int) length);
    }

    /**
     * Returns 33 characters that no other message has, not even one from a wiped outbox of the same name. They are the
     * same in the outbox and in the inbox, and each time that the message is offered.
     */
    public final String id() {
        return HexFormat.of().toHexDigits(source.queue()) + '-' + HexFormat.of().toHexDigits(sequence);
    }

    /** Returns the name of the {@link DurableSender}; in a recording, the sending mailbox's address. */
    public final String sender() {
        return source.name();
    }

    /** Returns the name that it was sent to. In a recording, that is empty. */
    public final String receiver() {
        return receiver;
    }

    /** Returns the tag that it was sent with. */
    public final int tag() {
        return tag;
    }

    /** Returns the size of the payload, in bytes. */
    public final long length() {
        return length;
    }

    /** Returns when it entered the folder that it was read from. */
    public final Instant storedAt() {
        return Instant.ofEpochMilli(timeMs);
    }

    /**
     * Returns a copy of the payload. One of over 1 MiB is read from the disk only now, so read it before it is
     * acknowledged.
     *
     * @throws ToclException if it is too long for an array, damaged, or already deleted
     */
    public final byte[] toByteArray() {
        if (payload != null) {
            return payload.clone();
        }
        if (length > Integer.MAX_VALUE - Long.BYTES) {
            throw new ToclException("a message of " + length + " bytes is too long for an array; use copyTo");
        }
        byte[] bytes = new byte[(int) length];
        copyTo(MemorySegment.ofArray(bytes));
        return bytes;
    }

    /**
     * Places the payload at the start of {@code into}, which may be native memory or a mapped file.
     *
     * @throws ToclException if it does not fit, is damaged, or is already deleted
     */
    public final void copyTo(MemorySegment into) {
        if (into.byteSize() < length) {
            throw new ToclException("a message of " + length + " bytes does not fit " + into.byteSize() + " bytes");
        }
        if (payload != null) {
            MemorySegment.copy(payload, 0, into, JAVA_BYTE, 0, payload.length);
            return;
        }
        Path path = segment.largeFile(ordinal);
        try (LargeFile file = new LargeFile(path, length, salt)) {
            byte[] part = new byte[LargeFile.PART_BYTES];
            while (file.hasMore()) {
                long offset = file.offset();
                MemorySegment.copy(part, 0, into, JAVA_BYTE, offset, file.readPart(part, 0));
            }
        } catch (Damage e) {
            throw new ToclException(
                    segment.isSpent()
                            ? "the message " + id() + " is acknowledged and deleted; read it before acknowledge()"
                            : e.finding() + "; restore the file, or acknowledge the message to give it up",
                    e);
        } catch (IOException e) {
            throw Disk.failure("read", path, e);
        }
    }

    @Override
    public final String toString() {
        return "message " + id() + " from " + Text.quote(sender()) + " with tag " + tag + " and " + length + " bytes";
    }

    final void acknowledgeIn(Store store) {
        store.stock.acknowledge(segment, ordinal, ordinal + 1);
    }
}
