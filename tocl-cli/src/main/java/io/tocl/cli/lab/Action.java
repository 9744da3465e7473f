package io.tocl.cli.lab;

import java.util.Locale;

/** What can be done to a host's end of a link. Each takes the place of the one before. */
public enum Action {
    /** Packets to and from the host vanish, and no error tells of it. */
    CUT,
    /** Packets from the host vanish, and those to it arrive. */
    MUTE,
    /** The host's interface goes down. */
    DOWN,
    /** The link works again. */
    RESTORE;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
