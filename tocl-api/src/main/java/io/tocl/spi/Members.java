package io.tocl.spi;

import org.jspecify.annotations.Nullable;

/** What a {@link Transport} asks the runtime about other processes. Only the polling thread calls. */
public interface Members {
    /**
     * A member of the cluster has called. Returns its link, from {@link Transport#open} if there was none, or null if
     * it is not welcome: it was lost before, or this process is leaving. The caller holds no link's lock.
     */
    @Nullable
    Link admit(long host, long process, Transport caller);

    /** Returns true only on proof that a process has left or died. It asks the directory, so call it seldom. */
    boolean isGone(long process);
}
