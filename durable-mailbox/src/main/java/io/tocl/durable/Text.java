package io.tocl.durable;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tocl.ToclException;
import java.lang.System.Logger.Level;
import java.util.Objects;

/** Names as they are checked and shown, and the log. Any thread may call. */
final class Text {
    /** The directory's limit, less room for the prefix of a sender's name. */
    private static final int MOST_NAME_CHARS = 1000;

    private Text() {}

    static String checkName(String name) {
        if (name.isEmpty() || name.length() > MOST_NAME_CHARS) {
            throw new ToclException(
                    "a name in durable mail must have 1 to " + MOST_NAME_CHARS + " characters, not " + name.length());
        }
        if (!UTF_8.newEncoder().canEncode(name)) {
            throw new ToclException("the name " + quote(name) + " holds half a surrogate pair, and cannot be stored");
        }
        return name;
    }

    /** Returns foreign text in quotes, and on one line. */
    static String quote(Object text) {
        return "'" + oneLine(text) + "'";
    }

    static String oneLine(Object text) {
        return text.toString().replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?");
    }

    static String messageOf(Throwable failure) {
        return Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    }

    static void warn(String line) {
        System.getLogger("io.tocl").log(Level.WARNING, line);
    }
}
