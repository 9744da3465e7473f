package io.tocl.dist;

import java.util.List;
import java.util.Optional;

/**
 * A fenced block of a page.
 *
 * @param place the page and the line, for messages
 * @param notes the text of each comment {@code <!-- test: … -->} just above the block
 */
record Example(String place, String language, String text, List<String> notes) {
    private static final String BY = "by ";
    private static final String REPLACE = "replace ";
    private static final String WITH = " with ";

    Example {
        for (String note : notes) {
            if (!note.matches("parse|by [\\w.]+|replace .+ with .+")) {
                throw new AssertionError(place + ": unknown note '" + note + "'; see docs/testing.md");
            }
        }
    }

    /** Returns the test or the script that runs this block, if it names one. */
    Optional<String> runner() {
        return notes.stream()
                .filter(note -> note.startsWith(BY))
                .map(note -> note.substring(BY.length()))
                .findFirst();
    }

    boolean isOnlyParsed() {
        return notes.contains("parse");
    }

    /** Returns the text, with the replacements that the notes ask for. */
    String code() {
        String code = text;
        for (String note : notes) {
            if (note.startsWith(REPLACE)) {
                String[] halves = note.substring(REPLACE.length()).split(WITH, 2);
                if (!code.contains(halves[0])) {
                    throw new AssertionError(place + ": there is no '" + halves[0] + "' to replace");
                }
                code = code.replace(halves[0], halves[1]);
            }
        }
        return code;
    }
}
