package io.tocl.testing;

/** The two kinds of thread, which wait in different ways. */
public enum Threads {
    PLATFORM,
    VIRTUAL;

    Thread start(Runnable work) {
        return (this == PLATFORM ? Thread.ofPlatform().daemon() : Thread.ofVirtual()).start(work);
    }
}
