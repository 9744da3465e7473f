package io.tocl.os;

import java.lang.System.Logger.Level;

/** The library's few log lines. The logger is found at the first one, because that takes tens of milliseconds. */
public final class Log {
    private Log() {}

    /** Reports something that the user may want to mend. */
    public static void warn(String line) {
        System.getLogger("io.tocl").log(Level.WARNING, line);
    }

    /** Reports a failure that has no caller to be thrown to. */
    public static void warn(String line, Throwable cause) {
        System.getLogger("io.tocl").log(Level.WARNING, line, cause);
    }

    /** Reports from a shutdown hook, where the logging system may have shut down already. */
    public static void warnAtExit(String line) {
        System.err.println("tocl: " + line);
    }
}
