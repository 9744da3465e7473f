package io.tocl.spi;

import java.util.HexFormat;

/** Puts foreign text into an error message without breaking its line. Any thread may call. */
public final class OneLine {
    private static final int MAX_QUOTED_CHARS = 200;

    private OneLine() {}

    /** Returns the text escaped and in single quotes, with the middle of a long one left out. */
    public static String quote(Object value) {
        String text = value.toString();
        if (text.length() > MAX_QUOTED_CHARS) {
            int half = MAX_QUOTED_CHARS / 2;
            text = text.substring(0, half) + "..." + text.substring(text.length() - half);
        }
        return "'" + escape(text) + "'";
    }

    /** Returns the text with control characters, line separators and invisible characters as Unicode escapes. */
    public static String escape(Object value) {
        String text = value.toString();
        StringBuilder line = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            switch (Character.getType(c)) {
                case Character.CONTROL, Character.FORMAT, Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR ->
                    line.append("\\u").append(HexFormat.of().toHexDigits(c));
                default -> line.append(c);
            }
        }
        return line.toString();
    }
}
