package io.tocl.runtime.settings;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.tocl.ToclException;
import io.tocl.spi.OneLine;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads the lines of a small file in any Unicode encoding, with any line ends. */
public final class TextFile {
    private static final char REPLACEMENT = 0xfffd;

    /** The file is binary, or in no encoding that can be told. */
    static final class NotText extends ToclException {
        private static final long serialVersionUID = 1;

        NotText(String message) {
            super(message);
        }
    }

    private TextFile() {}

    /**
     * Returns the lines, stripped of blanks and so of a byte-order mark. Bytes of a legacy code page are let through,
     * since they do no harm in a comment: pass the text that counts to {@link #checkDecoded}.
     */
    public static List<String> lines(Path file) throws IOException {
        return lines(file, 1);
    }

    /** Like the other, for a file that may be larger than 1 MiB. */
    public static List<String> lines(Path file, int mostMiB) throws IOException {
        int mostBytes = mostMiB << 20;
        byte[] bytes;
        try (InputStream in = new FileInputStream(file.toFile())) {
            bytes = in.readNBytes(mostBytes + 1);
        }
        if (bytes.length > mostBytes) {
            throw new ToclException(
                    OneLine.quote(file) + " is larger than " + mostMiB + "MiB; name a small text file instead");
        }
        Charset charset = charset(bytes);
        if (charset.equals(UTF_8)) {
            return split(file, new String(bytes, UTF_8));
        }
        // Here a replacement could swallow a line end, and with it a setting.
        CharBuffer text = CharBuffer.allocate(bytes.length);
        boolean broken =
                charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true).isError();
        List<String> lines = split(file, text.flip().toString());
        if (broken) {
            throw notText(file, lines.size(), "its bytes are not " + charset);
        }
        return lines;
    }

    /** Refuses a part of a line whose bytes were not UTF-8. */
    static String checkDecoded(String text, String place) {
        if (text.indexOf(REPLACEMENT) >= 0) {
            throw new ToclException(place + ": " + OneLine.quote(text) + " is not UTF-8; save the file as UTF-8");
        }
        return text;
    }

    /** Words a place in a file for a message. */
    public static String place(Path file, int line) {
        return OneLine.quote(file) + " line " + line;
    }

    private static List<String> split(Path file, String text) {
        List<String> lines = new ArrayList<>();
        int start = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == 0) {
                throw notText(file, lines.size() + 1, "it holds a zero byte, as binary data or mixed encodings do");
            }
            if (c == '\n' || (c == '\r' && !text.startsWith("\n", i + 1))) {
                lines.add(Blanks.strip(text.substring(start, i)));
                start = i + 1;
            }
        }
        lines.add(Blanks.strip(text.substring(start)));
        return lines;
    }

    /** A file starts with a byte-order mark or an ASCII character, whose zero bytes give the encoding away. */
    private static Charset charset(byte[] bytes) {
        if (bytes.length >= 4 && bytes[0] == 0 && bytes[1] == 0) {
            return UTF_32BE;
        }
        if (bytes.length >= 4 && bytes[2] == 0 && bytes[3] == 0) {
            return UTF_32LE;
        }
        if (bytes.length >= 2 && (bytes[0] == 0 || (bytes[0] == (byte) 0xfe && bytes[1] == (byte) 0xff))) {
            return UTF_16BE;
        }
        if (bytes.length >= 2 && (bytes[1] == 0 || (bytes[0] == (byte) 0xff && bytes[1] == (byte) 0xfe))) {
            return UTF_16LE;
        }
        return UTF_8;
    }

    private static ToclException notText(Path file, int line, String cause) {
        return new NotText(place(file, line) + ": " + cause + "; save the file as UTF-8");
    }
}
