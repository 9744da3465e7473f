package io.tocl.runtime.settings;

import io.tocl.ToclException;
import io.tocl.spi.OneLine;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;

/**
 * The text found for a key.
 *
 * @param origin where it was found, worded to follow "from"
 */
record Value(Key key, String text, String origin) {
    ToclException refuse(String causeAndCure) {
        return new ToclException(key.text + " = " + Secrecy.quoteValue(text) + " from " + origin + ": " + causeAndCure);
    }

    String lowerCase() {
        return text.toLowerCase(Locale.ROOT);
    }

    boolean isOn() {
        return switch (lowerCase()) {
            case "on", "true", "yes" -> true;
            case "off", "false", "no" -> false;
            default -> throw refuse("use on or off" + Spelling.hint(text, "off", "on", "true", "false"));
        };
    }

    /** Returns an absolute path. No shell has seen the text, so a leading {@code ~} is expanded here. */
    Path path() {
        boolean home = text.equals("~") || text.startsWith("~/");
        try {
            return Path.of(home ? System.getProperty("user.home") + text.substring(1) : text)
                    .toAbsolutePath();
        } catch (InvalidPathException e) {
            throw refuse("it is no path (" + OneLine.escape(e.getReason())
                    + "); use only characters that this system's locale allows in file names");
        }
    }
}
