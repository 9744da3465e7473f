package io.tocl.runtime.settings;

import io.tocl.spi.OneLine;
import java.text.Normalizer;
import java.util.Locale;

/** Finds what a mistyped word was meant to be. */
final class Spelling {
    private static final int COMPARED_CHARS = 100;

    private Spelling() {}

    /** Returns the end of a message that offers the nearest of the valid words, if there are any. */
    static String hint(String typed, String... valid) {
        return valid.length == 0 ? "" : "; did you mean " + OneLine.quote(nearest(typed, valid)) + "?";
    }

    /** Returns the valid word that takes the fewest edits, letter case and width aside; the first among equals. */
    static String nearest(String typed, String... valid) {
        String start = typed.substring(0, Math.min(typed.length(), COMPARED_CHARS));
        String word = Normalizer.normalize(start, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
        String nearest = valid[0];
        int least = Integer.MAX_VALUE;
        for (String candidate : valid) {
            int edits = edits(word, candidate.toLowerCase(Locale.ROOT));
            if (edits < least) {
                least = edits;
                nearest = candidate;
            }
        }
        return nearest;
    }

    /** Counts insertions and deletions only, which favours the word that an abbreviation was taken from. */
    private static int edits(String a, String b) {
        int[][] common = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i < a.length(); i++) {
            for (int j = 0; j < b.length(); j++) {
                common[i + 1][j + 1] =
                        a.charAt(i) == b.charAt(j) ? common[i][j] + 1 : Math.max(common[i][j + 1], common[i + 1][j]);
            }
        }
        return a.length() + b.length() - 2 * common[a.length()][b.length()];
    }
}
