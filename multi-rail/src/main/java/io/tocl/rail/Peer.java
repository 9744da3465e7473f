package io.tocl.rail;

import org.jspecify.annotations.Nullable;

/** Told how handshakes with one other process end. Only the polling thread calls. */
public interface Peer {
    /**
     * That process has proved itself at the end of a new path, on which frames may be sent from now on.
     *
     * @param dialled whether this process called
     * @return null to have the path closed
     */
    @Nullable
    PathListener onConnected(Path path, int rail, int remoteRail, boolean dialled);

    /** A call of this process has come to nothing. */
    void onDialFailed(int rail, int remoteRail, String why, boolean timedOut);

    /** A call of this process has failed for the TLS settings of either side. */
    default void onDistrust(int rail, int remoteRail, String why) {
        onDialFailed(rail, remoteRail, why, false);
    }

    /** That process has proved itself, and wants nothing more to do with this one. */
    void onUnwelcome();
}
