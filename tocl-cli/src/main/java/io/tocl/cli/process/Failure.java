package io.tocl.cli.process;

import io.tocl.ToclException;
import org.jspecify.annotations.Nullable;

/** A failure of a command, with a message that is fit to be shown by itself. */
public class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Makes one without a cause. */
    public Failure(String message) {
        super(message);
    }

    /** Makes one that another failure caused. */
    public Failure(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    /** Returns what to tell the user about {@code thrown}. */
    public static String describe(Throwable thrown) {
        if (thrown instanceof InterruptedException) {
            return "interrupted";
        }
        String message = thrown.getMessage();
        boolean explained = thrown instanceof Failure || thrown instanceof ToclException;
        return explained && message != null ? message : thrown.toString();
    }
}
