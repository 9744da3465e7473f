package io.tocl.registry;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Turns text and ids into parts of file names that mean the same on every file system. */
public final class FileNames {
    static final int ID_CHARS = 16;

    private static final int MAX_CHARS = 128;
    private static final int KEPT_CHARS = 48;
    private static final HexFormat HEX = HexFormat.of();

    private FileNames() {}

    /** Different texts give different results, also where the file system ignores case or normalises Unicode. */
    public static String ofText(String text) {
        StringBuilder name = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '-' || c == '_') {
                name.append(c);
            } else if (c <= 0xff) {
                name.append('%').append(HEX.toHexDigits((byte) c));
            } else {
                name.append('+').append(HEX.toHexDigits(c));
            }
        }
        // Only long names pay for starting the digest.
        return name.length() <= MAX_CHARS
                ? name.toString()
                : name.substring(0, KEPT_CHARS) + '=' + digest(name.toString());
    }

    /** Tells whether every locale can spell a name, as it can all that are made here. */
    static boolean isPlain(String name) {
        return name.chars().allMatch(c -> c > ' ' && c < 0x7f);
    }

    /** Returns 16 hexadecimal digits. */
    public static String ofId(long id) {
        return HEX.toHexDigits(id);
    }

    /** Tells whether what {@link #ofId} writes stands at {@code start}. */
    public static boolean hasId(String name, int start) {
        if (name.length() < start + ID_CHARS) {
            return false;
        }
        for (int i = start; i < start + ID_CHARS; i++) {
            if (!HexFormat.isHexDigit(name.charAt(i))) {
                return false;
            }
        }
        return true;
    }

    /** Reads what {@link #ofId} wrote. */
    public static long idAt(String name, int start) {
        return HexFormat.fromHexDigitsToLong(name, start, start + ID_CHARS);
    }

    private static String digest(String ascii) {
        try {
            return HEX.formatHex(MessageDigest.getInstance("SHA-256").digest(ascii.getBytes(US_ASCII)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
