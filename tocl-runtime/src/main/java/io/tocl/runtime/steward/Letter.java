package io.tocl.runtime.steward;

import io.tocl.Address;
import io.tocl.ToclException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/**
 * What stewards and their callers exchange. The tag of its message says what it is.
 *
 * <pre>
 * version (1) | count (4) | that many texts, as by DataOutput.writeUTF | length (4) | bytes      big-endian
 * </pre>
 */
final class Letter {
    /** [entry point, parent], argument. Answered by {@link #READY}, {@link #NOT_OFFERED} or {@link #REFUSED}. */
    static final int SPAWN = 1;

    /** [child]: it runs once it is sent {@link #GO}. */
    static final int READY = 2;

    /** [what is offered...] */
    static final int NOT_OFFERED = 3;

    /** [why] */
    static final int REFUSED = 4;

    static final int GO = 5;

    /** [] or [failure, stack trace], from the steward of the child's process. */
    static final int END = 6;

    /** Asks with [], and answers with [name, value, ...]. */
    static final int REPORT = 7;

    /** Bytes of any kind, which try a path and are dropped. */
    static final int FILLER = 8;

    static final int MAX_BODY_BYTES = 1 << 20;

    /** So that a text fits its form whatever its characters. */
    static final int MAX_TEXT_CHARS = 65_535 / 3;

    private static final int VERSION = 1;

    final List<String> texts;
    final byte[] body;

    Letter(List<String> texts, byte[] body) {
        this.texts = texts;
        this.body = body;
    }

    static byte[] of(List<String> texts) {
        return new Letter(texts, new byte[0]).toBytes();
    }

    static Letter read(byte[] bytes) {
        return read(new ByteArrayInputStream(bytes));
    }

    static Letter read(InputStream stream) {
        try {
            DataInputStream in = new DataInputStream(stream);
            int version = in.readUnsignedByte();
            if (version != VERSION) {
                throw new ToclException("a letter between stewards has version " + version + ", and this process reads "
                        + VERSION + "; run the same ToCL on both sides");
            }
            List<String> texts = new ArrayList<>();
            for (int left = in.readInt(); left > 0; left--) {
                texts.add(in.readUTF());
            }
            int length = in.readInt();
            if (length < 0 || length > MAX_BODY_BYTES) {
                throw new IOException("a body of " + length + " bytes");
            }
            byte[] body = new byte[length];
            in.readFully(body);
            return new Letter(texts, body);
        } catch (IOException e) {
            throw new ToclException("a letter between stewards is malformed (" + e + ")", e);
        }
    }

    String text(int index) {
        if (index >= texts.size()) {
            throw new ToclException("a letter between stewards is malformed (too few texts)");
        }
        return texts.get(index);
    }

    Address address(int index) {
        return Address.parse(text(index));
    }

    byte[] toBytes() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataOutputStream out = new DataOutputStream(bytes)) {
            out.writeByte(VERSION);
            out.writeInt(texts.size());
            for (String text : texts) {
                out.writeUTF(text);
            }
            out.writeInt(body.length);
            out.write(body);
        } catch (IOException overlongText) {
            throw new UncheckedIOException(overlongText);
        }
        return bytes.toByteArray();
    }

    /** Cuts a text that only people read. */
    static String shorten(String text) {
        return text.length() <= MAX_TEXT_CHARS ? text : text.substring(0, MAX_TEXT_CHARS - 3) + "...";
    }
}
