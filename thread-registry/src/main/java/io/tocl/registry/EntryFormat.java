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
final class EntryFormat {
    /** More than any entry within the {@link Limits} takes. */
    static final int MAX_BYTES = 64 * 1024;

    private static final int VERSION = 1;
    private static final int PROCESS = 'P';
    private static final int BINDING = 'N';

    private EntryFormat() {}

    static byte[] ofProcess(ProcessEntry entry) throws IOException {
        return encode(PROCESS, entry.host(), entry.process(), entry.pid(), entry.hostName(), entry.contact());
    }

    static byte[] ofBinding(String name, Address address, Map<String, String> attributes) throws IOException {
        return encode(BINDING, address.host(), address.process(), address.thread(), name, attributes);
    }

    /** Returns null if the bytes are damaged or of another version. */
    static @Nullable ProcessEntry toProcess(byte[] bytes) {
        int length = bytes.length - Integer.BYTES;
        if (length < 0 || ByteBuffer.wrap(bytes).getInt(length) != checksum(bytes, length)) {
            return null;
        }
        try {
            DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes, 0, length));
            if (in.readUnsignedShort() != VERSION || in.readUnsignedByte() != PROCESS) {
                return null;
            }
            long host = in.readLong();
            long process = in.readLong();
            long pid = in.readLong();
            String hostName = in.readUTF();
            Map<String, String> contact = new HashMap<>();
            for (int left = in.readUnsignedShort(); left > 0; left--) {
                contact.put(in.readUTF(), in.readUTF());
            }
            return new ProcessEntry(host, process, hostName, pid, contact);
        } catch (IOException damaged) {
            return null;
        }
    }

    private static byte[] encode(int kind, long host, long process, long third, String text, Map<String, String> pairs)
            throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        out.writeShort(VERSION);
        out.writeByte(kind);
        out.writeLong(host);
        out.writeLong(process);
        out.writeLong(third);
        out.writeUTF(text);
        out.writeShort(pairs.size());
        for (Map.Entry<String, String> pair : pairs.entrySet()) {
            out.writeUTF(pair.getKey());
            out.writeUTF(pair.getValue());
        }
        out.writeInt(checksum(bytes.toByteArray(), bytes.size()));
        return bytes.toByteArray();
    }

    private static int checksum(byte[] bytes, int length) {
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }
}
