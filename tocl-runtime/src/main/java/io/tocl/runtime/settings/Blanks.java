package io.tocl.runtime.settings;

/** White space as editors and pasted text bring it: also no-break spaces, zero-width marks and DOS's end of file. */
final class Blanks {
    private static final char END_OF_FILE = 0x1a;

    private Blanks() {}

    static boolean isBlank(char c) {
        return Character.isWhitespace(c)
                || Character.isSpaceChar(c)
                || Character.getType(c) == Character.FORMAT
                || c == END_OF_FILE;
    }

    /** Replaces the spaces that only look like the plain one. */
    static String plainSpaces(String text) {
        char[] chars = text.toCharArray();
        for (int i = 0; i < chars.length; i++) {
            if (Character.isSpaceChar(chars[i])) {
                chars[i] = ' ';
            }
        }
        return new String(chars);
    }

    static String strip(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isBlank(text.charAt(start))) {
            start++;
        }
        while (end > start && isBlank(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }
}
