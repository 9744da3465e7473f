package io.tocl.cli.process;

/** This machine lacks a program or a right that the work needs. A comparison skips such work, and says so. */
public final class Missing extends Failure {
    private static final long serialVersionUID = 1;

    /** Makes one whose message names what is lacking. */
    public Missing(String message) {
        super(message);
    }
}
