package io.tocl.cli.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.List;

/**
 * One line from a child to its parent: a mark, a kind and URL-encoded fields, with spaces between. The mark tells it
 * from whatever else the child prints, such as the JVM's own logs.
 */
public record Report(String kind, List<String> fields) {
    /** The kind of a line without the mark. Its one field is the line. */
    public static final String TEXT = "text";

    /** The child failed. The fields are the message and the stack trace. */
    static final String FAILED = "failed";

    /** Like {@link #FAILED}, but because another process went away, which may have more to say. */
    static final String LOST = "lost";

    private static final String MARK = "@report ";

    /** Sends a report from this process to its parent. */
    public static void send(String kind, Object... fields) {
        System.out.println(format(kind, fields));
    }

    static String format(String kind, Object... fields) {
        StringBuilder line = new StringBuilder(MARK).append(kind);
        for (Object field : fields) {
            line.append(' ').append(URLEncoder.encode(field.toString(), UTF_8));
        }
        return line.toString();
    }

    static Report parse(String line) {
        int mark = line.indexOf(MARK);
        if (mark < 0) {
            return new Report(TEXT, List.of(line));
        }
        String[] words = line.substring(mark + MARK.length()).split(" ", -1);
        return new Report(
                words[0],
                Arrays.stream(words)
                        .skip(1)
                        .map(word -> URLDecoder.decode(word, UTF_8))
                        .toList());
    }

    /** Returns a field. */
    public String text(int index) {
        return fields.get(index);
    }

    /** Returns a field that holds a whole number. */
    public long whole(int index) {
        return Long.parseLong(text(index));
    }

    /** Returns a field that holds a number. */
    public double number(int index) {
        return Double.parseDouble(text(index));
    }
}
