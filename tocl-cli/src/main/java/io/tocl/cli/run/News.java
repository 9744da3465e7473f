package io.tocl.cli.run;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;

/**
 * The lines that an agent writes: a mark, a kind, the rank, a space and the content. The mark tells them from what a
 * login script or the JVM prints.
 */
final class News {
    static final char OUT = 'o';
    static final char ERROR = 'e';
    /** The content is the exit code. */
    static final char EXIT = 'x';

    static final String MARK = "\u0001tocl1";
    /** A process's longer lines are cut into several. */
    static final int MAX_CONTENT_BYTES = 1 << 20;

    private News() {}

    /** Takes a line, without its end. */
    interface Lines {
        void accept(byte[] line) throws IOException;
    }

    static byte[] head(char kind, int rank) {
        return (MARK + kind + rank + ' ').getBytes(US_ASCII);
    }

    /** Hands on each line of a buffered stream as the bytes that it is, up to the stream's end. */
    static void split(InputStream in, int maxBytes, Lines lines) throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int next = in.read(); next >= 0; next = in.read()) {
            if (next == '\n' || line.size() == maxBytes) {
                lines.accept(line.toByteArray());
                line.reset();
            }
            if (next != '\n') {
                line.write(next);
            }
        }
        if (line.size() > 0) {
            lines.accept(line.toByteArray());
        }
    }
}
