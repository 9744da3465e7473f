package io.tocl.runtime.settings;

import io.tocl.ToclException;
import io.tocl.os.Log;
import io.tocl.spi.OneLine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;

/** Keeps a secret that was put in the wrong place out of messages, and finds one that lies open. */
final class Secrecy {
    private static final String HIDDEN = "(not shown, since it may hold a secret)";
    /** No secret is shorter. */
    private static final int MIN_SECRET_CHARS = 16;

    private Secrecy() {}

    /** Quotes a value, unless it has a PEM block, or a URL with a password. */
    static String quoteValue(String text) {
        int url = text.indexOf("://");
        return text.contains("-----BEGIN") || (url >= 0 && text.indexOf('@', url) > 0) ? HIDDEN : OneLine.quote(text);
    }

    /** Quotes a line or key of a settings file, unless a word in it looks like a secret or a line of a PEM block. */
    static String quoteWords(String text) {
        for (String word : text.split("\\s+", -1)) {
            boolean keyLike = word.regionMatches(true, 0, "tocl", 0, "tocl".length());
            if (word.length() >= MIN_SECRET_CHARS && !keyLike && word.matches("[A-Za-z0-9+/=_-]+")) {
                return HIDDEN;
            }
        }
        return quoteValue(text);
    }

    /** Returns the path in a value, unless that seems to be what the file should hold. */
    static Path file(Value value) {
        String text = value.text();
        if (!text.contains("-----BEGIN")) {
            Path path = value.path();
            int slash = text.indexOf('/', 1);
            if (Files.exists(path)
                    || text.length() < MIN_SECRET_CHARS
                    || text.matches("~/.*|.*\\.[a-z]{1,6}")
                    || (slash > 0 && Files.isDirectory(Path.of(text.substring(0, slash))))) {
                return path;
            }
        }
        throw new ToclException(value.key().text + " = " + HIDDEN + " from " + value.origin()
                + ": there is no such file; give the path of a file, not its content");
    }

    /** Returns the path of the cluster's secret, with a warning if every user can get at it. */
    static Path secretFile(Value value) {
        Path file = file(value);
        boolean open = permits(file, PosixFilePermission.OTHERS_READ);
        for (Path folder = file.getParent(); open && folder != null; folder = folder.getParent()) {
            open = permits(folder, PosixFilePermission.OTHERS_EXECUTE);
        }
        if (open) {
            Log.warn("every user may read " + value.key().text + " = " + OneLine.quote(file)
                    + ", and so join the cluster; chmod 600 it");
        }
        return file;
    }

    /** Tells whether a file has this permission. One that is missing, or on a system without them, has none. */
    static boolean permits(Path file, PosixFilePermission permission) {
        try {
            return Files.getPosixFilePermissions(file).contains(permission);
        } catch (IOException | UnsupportedOperationException unknown) {
            return false;
        }
    }
}
