package io.tocl.registry;

import io.tocl.Address;
import io.tocl.Entry;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The stored forms of a process and of a binding. Numbers are big-endian, and text is as {@link
 * DataOutputStream#writeUTF} writes it, which keeps every Java string intact.
 *
 * <pre>
 * process: version u16 | 'P' | host i64 | process i64 | pid i64    | host name | parent | 3 x pairs | CRC-32 u32
 * binding: version u16 | 'N' | host i64 | process i64 | thread i64 | name      | parent | pairs     | CRC-32 u32
 * parent:  host i64 | process i64 | thread i64; all 0 for none
 * pairs:   count u16 | key | value | key | value ...
 * </pre>
 *
 * A process's pairs are its contact details, its attributes and its host's.
 */
public final class EntryFormat {
    /** More than any process's entry within the {@link Limits} takes. */
    public static final int MAX_BYTES = 160 * 1024;

    /** More than any binding within the {@link Limits} takes. */
    public static final int MAX_BINDING_BYTES = 56 * 1024;

    private static final int VERSION = 2;
    private static final int PROCESS = 'P';
    private static final int BINDING = 'N';

    private EntryFormat() {}

    private record Fields(
            long host,
            long process,
            long third,
            String text,
            @Nullable Address parent,
            List<Map<String, String>> pairs) {}

    /** Encodes an entry that is within the limits. */
    public static byte[] ofProcess(ProcessEntry entry) {
        Profile profile = entry.profile();
        List<Map<String, String>> pairs = List.of(entry.contact(), profile.attributes(), profile.hostAttributes());
        return encode(
                PROCESS,
                new Fields(entry.host(), entry.process(), entry.pid(), entry.hostName(), profile.parent(), pairs));
    }

    /** Encodes a mailbox's entry that is within the limits. Equal entries give equal bytes. */
    public static byte[] ofBinding(Entry binding) {
        Address holder = binding.address();
        List<Map<String, String>> pairs = List.of(binding.attributes());
        return encode(
                BINDING,
                new Fields(holder.host(), holder.process(), holder.thread(), binding.name(), binding.parent(), pairs));
    }

    /** Returns null if the bytes are damaged or of another version. */
    public static @Nullable ProcessEntry toProcess(byte[] bytes) {
        Fields fields = decode(PROCESS, 3, bytes);
        if (fields == null) {
            return null;
        }
        Profile profile = new Profile(fields.parent, fields.pairs.get(1), fields.pairs.get(2));
        return new ProcessEntry(fields.host, fields.process, fields.text, fields.third, fields.pairs.get(0), profile);
    }

    /** Returns a mailbox's entry, or null if the bytes are damaged or of another version. */
    public static @Nullable Entry toBinding(byte[] bytes) {
        Fields fields = decode(BINDING, 1, bytes);
        if (fields == null) {
            return null;
        }
        Address holder = new Address(fields.host, fields.process, fields.third);
        return new Entry(Entry.Kind.MAILBOX, fields.text, holder, fields.parent, fields.pairs.get(0));
    }

    private static @Nullable Fields decode(int kind, int maps, byte[] bytes) {
        int length = bytes.length - Integer.BYTES;
        if (length < 0 || ByteBuffer.wrap(bytes).getInt(length) != checksum(bytes, length)) {
            return null;
        }
        try {
            DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes, 0, length));
            if (in.readUnsignedShort() != VERSION || in.readUnsignedByte() != kind) {
                return null;
            }
            Fields fields = new Fields(
                    in.readLong(), in.readLong(), in.readLong(), in.readUTF(), readParent(in), new ArrayList<>());
            while (fields.pairs.size() < maps) {
                Map<String, String> pairs = new HashMap<>();
                for (int left = in.readUnsignedShort(); left > 0; left--) {
                    pairs.put(in.readUTF(), in.readUTF());
                }
                fields.pairs.add(pairs);
            }
            return fields;
        } catch (IOException damaged) {
            return null;
        }
    }

    private static @Nullable Address readParent(DataInputStream in) throws IOException {
        Address parent = new Address(in.readLong(), in.readLong(), in.readLong());
        return parent.equals(Address.ANY) ? null : parent;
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
            Address parent = fields.parent != null ? fields.parent : Address.ANY;
            out.writeLong(parent.host());
            out.writeLong(parent.process());
            out.writeLong(parent.thread());
            for (Map<String, String> pairs : fields.pairs) {
                out.writeShort(pairs.size());
                for (Map.Entry<String, String> pair : pairs.entrySet()) {
                    out.writeUTF(pair.getKey());
                    out.writeUTF(pair.getValue());
                }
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
