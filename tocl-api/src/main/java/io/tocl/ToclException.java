package io.tocl;

import org.jspecify.annotations.Nullable;

/** A failure in ToCL. Its message is one line that names the cause, and the setting or action that mends it. */
public class ToclException extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Makes one without a cause. */
    public ToclException(String message) {
        super(message);
    }

    /** Makes one that another failure caused. */
    public ToclException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
