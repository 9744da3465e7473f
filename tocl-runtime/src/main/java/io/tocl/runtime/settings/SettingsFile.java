package io.tocl.runtime.settings;

import io.tocl.ToclException;
import io.tocl.spi.OneLine;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Reads lines of {@code key = value}. Unlike {@link java.util.Properties} it keeps backslashes, knows line numbers and
 * refuses a key with two values.
 */
final class SettingsFile {
    private static final String COMMENT_MARKS = "#!;";
    private static final String OPENING_QUOTES = "\"'“‘";
    private static final String CLOSING_QUOTES = "\"'”’";

    private SettingsFile() {}

    static Map<Key, Value> read(Path file) throws IOException {
        Map<Key, Value> values = new HashMap<>();
        List<String> lines = TextFile.lines(file);
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i);
            if (line.isEmpty() || COMMENT_MARKS.indexOf(line.charAt(0)) >= 0) {
                continue;
            }
            Value value = parse(line, TextFile.place(file, i + 1));
            Value earlier = values.putIfAbsent(value.key(), value);
            if (earlier != null && !earlier.text().equals(value.text())) {
                throw value.refuse("it is also set to " + OneLine.quote(earlier.text()) + " in " + earlier.origin()
                        + "; remove one of them");
            }
        }
        return values;
    }

    private static Value parse(String line, String place) {
        int separator = 0;
        while (separator < line.length() && line.charAt(separator) != '=' && line.charAt(separator) != ':') {
            separator++;
        }
        if (separator == 0 || separator == line.length()) {
            throw new ToclException(place + ": " + OneLine.quote(line)
                    + " is no setting; write key = value, or start a comment with #");
        }
        String name = unquote(Blanks.strip(line.substring(0, separator)), place);
        Key key = Origins.key(name.toLowerCase(Locale.ROOT), place);
        return new Value(key, unquote(Blanks.strip(line.substring(separator + 1)), place), place);
    }

    /** Takes off the quotes and a trailing comment. */
    private static String unquote(String text, String place) {
        int quote = text.isEmpty() ? -1 : OPENING_QUOTES.indexOf(text.charAt(0));
        if (quote < 0) {
            for (int i = 0; i < text.length(); i++) {
                if (text.charAt(i) == '#' && (i == 0 || Blanks.isBlank(text.charAt(i - 1)))) {
                    return Blanks.strip(text.substring(0, i));
                }
            }
            return text;
        }
        int end = text.indexOf(CLOSING_QUOTES.charAt(quote), 1);
        String rest = end < 0 ? text : Blanks.strip(text.substring(end + 1));
        if (!rest.isEmpty() && rest.charAt(0) != '#') {
            throw new ToclException(place + ": the quotes in " + OneLine.quote(text)
                    + " do not enclose it; put one pair around the whole value, or none");
        }
        return text.substring(1, end);
    }
}
