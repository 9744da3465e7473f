package io.tocl.samples.search;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_32BE;
import static java.nio.charset.StandardCharsets.UTF_32LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Reads text files whose encoding nobody has told us. */
final class TextFiles {
    static final int MAX_MIB = 64;

    private static final int MAX_BYTES = MAX_MIB << 20;
    private static final int HEAD_BYTES = 8192;
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    private static final String BYTE_ORDER_MARK = "\uFEFF";
    private static final int UNDECODABLE = 0xFFFD;

    /** UTF-32 comes first, since its little-endian mark begins like that of UTF-16. */
    private static final List<Charset> MARKED = List.of(UTF_32LE, UTF_32BE, UTF_16LE, UTF_16BE, UTF_8);

    private TextFiles() {}

    /** Returns a file's text, or nothing if it is binary. */
    static Optional<String> read(Path file) throws IOException {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
            in.mark(HEAD_BYTES);
            Optional<Function<byte[], String>> decoder = decoderFor(in.readNBytes(HEAD_BYTES));
            if (decoder.isEmpty()) {
                return Optional.empty();
            }
            in.reset();
            byte[] bytes = in.readNBytes(MAX_BYTES);
            if (in.read() >= 0) {
                throw new IOException("larger than " + MAX_MIB + " MiB");
            }
            return Optional.of(decoder.get().apply(bytes));
        }
    }

    private static Optional<Function<byte[], String>> decoderFor(byte[] head) {
        for (Charset charset : MARKED) {
            byte[] mark = BYTE_ORDER_MARK.getBytes(charset);
            if (Arrays.equals(mark, Arrays.copyOf(head, Math.min(mark.length, head.length)))
                    && isText(new String(head, charset))) {
                return Optional.of(bytes -> new String(bytes, charset).replace(BYTE_ORDER_MARK, ""));
            }
        }
        if (isText(new String(head, ISO_8859_1))) {
            return Optional.of(TextFiles::utf8OrWindows1252);
        }
        return unmarkedUtf16(head).map(charset -> bytes -> new String(bytes, charset));
    }

    /** The majority decides, so that one damaged byte does not spoil every accent in a file of UTF-8. */
    private static String utf8OrWindows1252(byte[] bytes) {
        String text = new String(bytes, UTF_8);
        long bad = text.chars().filter(c -> c == UNDECODABLE).count();
        boolean utf8 = bad == 0
                || bad < text.chars().filter(c -> c > 0x7F && c != UNDECODABLE).count();
        return utf8 ? text : new String(bytes, WINDOWS_1252);
    }

    /** In any script, spaces and line ends have a high byte of zero. Its place tells the byte order. */
    private static Optional<Charset> unmarkedUtf16(byte[] head) {
        int[] zeros = new int[2];
        for (int i = 0; i < head.length; i++) {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }
        if (Math.max(zeros[0], zeros[1]) <= 4 * Math.min(zeros[0], zeros[1])) {
            return Optional.empty();
        }
        Charset charset = zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
        return isText(new String(head, charset)) ? Optional.of(charset) : Optional.empty();
    }

    /** Allows one odd character in a hundred, such as a stray NUL. Random bytes have about ten. */
    private static boolean isText(String text) {
        return text.codePoints().filter(TextFiles::isOdd).count() <= 1 + text.length() / 100;
    }

    private static boolean isOdd(int c) {
        if (c < ' ') {
            return "\b\t\n\013\f\r\033".indexOf(c) < 0;
        }
        return !Character.isDefined(c) || Character.getType(c) == Character.PRIVATE_USE;
    }
}
