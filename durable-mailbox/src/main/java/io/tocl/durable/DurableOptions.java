package io.tocl.durable;

import io.tocl.ToclException;
import java.time.Duration;
import java.util.Objects;

/**
 * How a folder of durable mail is kept. Immutable: each {@code with} gives new options. They are not stored, so a
 * folder may be opened with others each time.
 */
public final class DurableOptions {
    private static final long LEAST_QUOTA_BYTES = 1 << 20;
    private static final DurableOptions DEFAULTS =
            new DurableOptions(Sync.ALWAYS, 8L << 30, Duration.ofSeconds(30), false);

    private final Sync sync;
    private final long quotaBytes;
    private final Duration quotaWait;
    private final boolean skipDamage;

    /** When messages are forced to the disk. At either level, a message outlives the death of its process. */
    public enum Sync {
        /** Before they count as stored. They also outlive a crash of the system, and a loss of power. */
        ALWAYS,
        /** About once a second. A crash of the system or a loss of power takes those that came since. */
        PERIODIC
    }

    private DurableOptions(Sync sync, long quotaBytes, Duration quotaWait, boolean skipDamage) {
        this.sync = sync;
        this.quotaBytes = quotaBytes;
        this.quotaWait = quotaWait;
        this.skipDamage = skipDamage;
    }

    /** Returns {@link Sync#ALWAYS}, a quota of 8 GiB, a wait of 30 s for room, and a stop at damage. */
    public static DurableOptions defaults() {
        return DEFAULTS;
    }

    /** Chooses when messages are forced to the disk. */
    public DurableOptions withSync(Sync level) {
        return new DurableOptions(Objects.requireNonNull(level, "level"), quotaBytes, quotaWait, skipDamage);
    }

    /**
     * Limits the disk space of an inbox or a recording. An outbox has this much for each receiver, so that one that is
     * down takes no room from the others.
     *
     * @throws ToclException if it is less than 1 MiB
     */
    public DurableOptions withQuota(long bytes) {
        if (bytes < LEAST_QUOTA_BYTES) {
            throw new ToclException("a quota must be at least " + LEAST_QUOTA_BYTES + " bytes, not " + bytes);
        }
        return new DurableOptions(sync, bytes, quotaWait, skipDamage);
    }

    /**
     * Sets how long a send waits for room under the quota before it throws.
     *
     * @throws ToclException if it is negative
     */
    public DurableOptions withQuotaWait(Duration wait) {
        if (wait.isNegative()) {
            throw new ToclException("the wait for room must be 0 or more, not " + wait);
        }
        return new DurableOptions(sync, quotaBytes, wait, skipDamage);
    }

    /** With true, damaged messages are logged and given up for good. With false, mail stops before the first. */
    public DurableOptions withSkipDamage(boolean skip) {
        return new DurableOptions(sync, quotaBytes, quotaWait, skip);
    }

    boolean syncsAlways() {
        return sync == Sync.ALWAYS;
    }

    long quotaBytes() {
        return quotaBytes;
    }

    Duration quotaWait() {
        return quotaWait;
    }

    boolean skipsDamage() {
        return skipDamage;
    }

    @Override
    public String toString() {
        return "sync " + sync + ", quota " + quotaBytes + " bytes, quota wait " + quotaWait + ", skip damage "
                + skipDamage;
    }
}
