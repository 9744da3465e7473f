package io.tocl.runtime.settings;

/** How a thread waits for a message. */
public enum WaitMode {
    /** Spins briefly, then sleeps. */
    ADAPTIVE,
    /** Spins until the message comes. */
    SPIN,
    /** Sleeps at once. */
    BLOCK
}
