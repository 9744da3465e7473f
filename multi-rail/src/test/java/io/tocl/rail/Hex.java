package io.tocl.rail;

import java.util.HexFormat;

/** Bytes as a test spells them. */
public final class Hex {
    private Hex() {}

    /** Reads pairs of digits, with spaces anywhere. */
    public static byte[] bytes(String digits) {
        return HexFormat.of().parseHex(digits.replace(" ", ""));
    }
}
