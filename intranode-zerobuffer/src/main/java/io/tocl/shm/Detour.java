package io.tocl.shm;

import java.lang.foreign.MemorySegment;

/** A place outside the ring for a whole message. The link's lock guards it. */
interface Detour {
    /** Returns where in {@link #memory} the payload goes, or -1 if there is no room. */
    long claim(int payloadBytes);

    MemorySegment memory();

    /** Sends what was claimed. */
    void commit(long source, long target, int tag);
}
