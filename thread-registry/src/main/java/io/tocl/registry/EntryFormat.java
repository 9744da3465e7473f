package io.tocl.registry;

import io.tocl.Address;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The stored forms of a process and of a binding. Numbers are big-endian, and text is as {@link
 * DataOutputStream#writeUTF} writes it, which keeps every Java string intact.
 *
 * <pre>
 * process: version u16 | 'P' | host i64 | process i64 | pid i64    | host name | pairs | CRC-32 u32
 * binding: version u16 | 'N' | host i64 | process i64 | thread i64 | name      | pairs | CRC-32 u32
 * pairs:   count u16 | key | value | key | value ...
 * </pre>
 */
public final class EntryFormat {
    /** More than any entry within the {@link Limits} takes. */
    static final int MAX_BYTES = 64 * 1024;

    private static final int VERSION = 1;
    private static final int PROCESS = 'P';
    private static final int BINDING = 'N';

    private EntryFormat() {}

    private record Fields(long host, long process, long third, String text, Map<String, String> pairs) {}

    /** Encodes an entry that is within the limits. */
    public static byte[] ofProcess(ProcessEntry entry) {
        return encode(
                PROCESS, new Fields(entry.host(), entry.process(), entry.pid(), entry.hostName(), entry.contact()));
    }

    /** Encodes a binding that is within the limits. */
    public static byte[] ofBinding(String name, Address address, Map<String, String> attributes) {
        return encode(BINDING, new Fields(address.host(), address.process(), address.thread(), name, attributes));
    }

    /** Returns null if the bytes are damaged or of another version. */
    public static @Nullable ProcessEntry toProcess(byte[] bytes) {
        Fields fields = decode(PROCESS, bytes);
        return fields == null
                ? null
                : new ProcessEntry(fields.host, fields.process, fields.text, fields.third, fields.pairs);
    }

    /** Returns the address in a binding, or null if the bytes are damaged or of another version. */
    public static @Nullable Address toHolder(byte[] bytes) {
        Fields fields = decode(BINDING, bytes);
        return fields == null ? null : new Address(fields.host, fields.process, fields.third);
    }

    private static @Nullable Fields decode(int kind, byte[] bytes) {
        int length = bytes.length - Integer.BYTES;
        if (length < 0 || ByteBuffer.wrap(bytes).getInt(length) != checksum(bytes, length)) {
            return null;
        }
        try {
            DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes, 0, length));
            if (in.readUnsignedShort() != VERSION || in.readUnsignedByte() != kind) {
                return null;
            }
            Fields fields = new Fields(in.readLong(), in.readLong(), in.readLong(), in.readUTF(), new HashMap<>());
            for (int left = in.readUnsignedShort(); left > 0; left--) {
                fields.pairs.put(in.readUTF(), in.readUTF());
            }
            return fields;
        } catch (IOException damaged) {
            return null;
        }
    }

    private static byte[] encode(int kind, Fields fields) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(bytes)) {
            out.writeShort(VERSION);
            out.writeByte(kind);
            out.writeLong(fields.host);
            out.writeLong(fields.process);
            out.writeLong(fields.third);
            out.writeUTF(fields.text);
            out.writeShort(fields.pairs.size());
            for (Map.Entry<String, String> pair : fields.pairs.entrySet()) {
                out.writeUTF(pair.getKey());
                out.writeUTF(pair.getValue());
            }
            out.writeInt(checksum(bytes.toByteArray(), bytes.size()));
        } catch (IOException overlong) {
            throw new IllegalArgumentException("a text is beyond the limits", overlong);
        }
        return bytes.toByteArray();
    }

    private static int checksum(byte[] bytes, int length) {
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }
}
