package io.tocl.runtime.settings;

import io.tocl.ToclException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Reads lines of {@code key = value}. Unlike {@link java.util.Properties} it keeps the backslashes of a Windows
 * path, knows line numbers and refuses a key with two values.
 */
final class SettingsFile {
    private static final String COMMENT_MARKS = "#!;";
    private static final String TRAILING_COMMENT_MARKS = "#;";
    private static final String OPENING_QUOTES = "\"'“‘";
    private static final String CLOSING_QUOTES = "\"'”’";

    private SettingsFile() {}

    static Map<Key, Value> read(Path file) throws IOException {
        Map<Key, Value> values = new HashMap<>();
        List<String> lines = TextFile.lines(file);
        int taken = 0;
        while (taken < lines.size()) {
            String line = lines.get(taken++);
            if (line.isEmpty() || COMMENT_MARKS.indexOf(line.charAt(0)) >= 0) {
                continue;
            }
            String place = TextFile.place(file, taken);
            StringBuilder whole = new StringBuilder();
            while (isContinued(line) && taken < lines.size()) {
                whole.append(line, 0, line.length() - 1);
                line = lines.get(taken++);
            }
            Value value = parse(whole.append(line).toString(), place);
            Value earlier = values.putIfAbsent(value.key(), value);
            if (earlier != null && !earlier.text().equals(value.text())) {
                throw value.refuse("it is also set to " + Secrecy.quoteValue(earlier.text()) + " in " + earlier.origin()
                        + "; remove one of them");
            }
        }
        return values;
    }

    /** A backslash right after other text may end a Windows path, so it continues nothing. */
    private static boolean isContinued(String line) {
        return line.endsWith(",\\") || line.endsWith("=\\") || line.endsWith(" \\");
    }

    private static Value parse(String line, String place) {
        int separator = 0;
        while (separator < line.length() && line.charAt(separator) != '=' && line.charAt(separator) != ':') {
            separator++;
        }
        if (separator == 0 || separator == line.length()) {
            throw new ToclException(place + ": " + Secrecy.quoteWords(line)
                    + " is no setting; write key = value, or start a comment with #");
        }
        String name = unquote(Blanks.strip(line.substring(0, separator)), place);
        Key key = Origins.key(name.toLowerCase(Locale.ROOT), place);
        return new Value(key, unquote(Blanks.strip(line.substring(separator + 1)), place), place);
    }

    /** Takes off a trailing comment, and the quotes or else the escapes. */
    private static String unquote(String text, String place) {
        int quote = text.isEmpty() ? -1 : OPENING_QUOTES.indexOf(text.charAt(0));
        if (quote < 0) {
            return Escapes.undo(Blanks.plainSpaces(TextFile.checkDecoded(beforeComment(text), place)));
        }
        int end = text.indexOf(CLOSING_QUOTES.charAt(quote), 1);
        String rest = end < 0 ? text : Blanks.strip(text.substring(end + 1));
        if (!rest.isEmpty() && TRAILING_COMMENT_MARKS.indexOf(rest.charAt(0)) < 0) {
            throw new ToclException(place + ": the quotes in " + Secrecy.quoteValue(text)
                    + " do not enclose it; put one pair around the whole value, or none");
        }
        return TextFile.checkDecoded(text.substring(1, end), place);
    }

    private static String beforeComment(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (TRAILING_COMMENT_MARKS.indexOf(text.charAt(i)) >= 0 && (i == 0 || Blanks.isBlank(text.charAt(i - 1)))) {
                return Blanks.strip(text.substring(0, i));
            }
        }
        return text;
    }
}
