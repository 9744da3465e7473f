package io.tocl.runtime.mail;

import io.tocl.Address;
import io.tocl.ToclException;

/** The failures that several places report. Any thread may call. */
public final class Failures {
    private static final String BY_EXIT = ": the JVM is exiting, as on SIGTERM or Ctrl-C";

    private static volatile boolean exiting;

    private Failures() {}

    /** Has the failures of calls on something closed say from now on that the JVM's exit is the cause. */
    public static void noteExit() {
        exiting = true;
    }

    /** Returns the failure of a call on a closed process. */
    public static ToclException processClosed() {
        return new ToclException("this Tocl is closed" + (exiting ? BY_EXIT : "; join again"));
    }

    static ToclException closed(Address mailbox) {
        return new ToclException("mailbox " + mailbox + " is closed" + (exiting ? BY_EXIT : ""));
    }

    static ToclException cancelled() {
        return new ToclException("the transfer was cancelled");
    }

    static ToclException arenaClosed() {
        return new ToclException("the arena of this memory is closed; keep it open until the transfer is done");
    }

    static ToclException unreadable(Address to) {
        return new ToclException("a message to " + to + " was not sent: its mapped file cannot be read");
    }

    static ToclException noSuchMailbox(Address to) {
        return new ToclException(
                "a message to " + to + " was not delivered: that mailbox is closed or never existed; look it up again");
    }

    static ToclException refused(Address to) {
        return new ToclException("a message to " + to
                + " was not delivered: that mailbox is closed or never existed, or the receive's memory was closed");
    }

    static ToclException noMemory(long bytes, Throwable cause) {
        return new ToclException("no memory for a message of " + bytes + " bytes (" + cause.getMessage() + ")", cause);
    }

    /** Returns the failure of a blocking call, with the caller's stack rather than the polling thread's. */
    static ToclException here(ToclException failure) {
        failure.fillInStackTrace();
        return failure;
    }
}
