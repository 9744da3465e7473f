package io.tocl.runtime.settings;

import java.util.HexFormat;

/** The backslash escapes that {@link java.util.Properties#store} writes. */
final class Escapes {
    private static final String ESCAPED = "\\:=#! ";
    private static final int HEX_DIGITS = 4;

    private Escapes() {}

    /** Returns the text without its escapes; unchanged if a backslash starts none, as in a Windows path. */
    static String undo(String text) {
        StringBuilder plain = new StringBuilder();
        int next = 0;
        while (next < text.length()) {
            char c = text.charAt(next++);
            if (c != '\\') {
                plain.append(c);
            } else if (next < text.length() && ESCAPED.indexOf(text.charAt(next)) >= 0) {
                plain.append(text.charAt(next++));
            } else if (text.startsWith("u", next) && isHex(text, next + 1)) {
                plain.append((char) HexFormat.fromHexDigits(text, next + 1, next + 1 + HEX_DIGITS));
                next += 1 + HEX_DIGITS;
            } else {
                return text;
            }
        }
        return plain.toString();
    }

    private static boolean isHex(String text, int start) {
        for (int i = start; i < start + HEX_DIGITS; i++) {
            if (i >= text.length() || !HexFormat.isHexDigit(text.charAt(i))) {
                return false;
            }
        }
        return true;
    }
}
