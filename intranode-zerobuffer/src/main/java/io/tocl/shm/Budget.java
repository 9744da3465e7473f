package io.tocl.shm;

/** How much of {@code tocl.shm.size} is taken, and by what. Any thread may call. */
final class Budget {
    private final long limitBytes;
    private long linkBytes;
    private long poolBytes;

    Budget(long limitBytes) {
        this.limitBytes = limitBytes;
    }

    long limitBytes() {
        return limitBytes;
    }

    synchronized long takenBytes() {
        return linkBytes + poolBytes;
    }

    /** Returns what the pool could have if it were empty. */
    synchronized long poolLimitBytes() {
        return limitBytes - linkBytes;
    }

    /** A ring is never refused: without it, the loans that fill the pool might never come back. */
    synchronized void takeForRing(long bytes) {
        linkBytes += bytes;
    }

    /** A stage only makes a link faster, so links stop taking them at a quarter of the limit. */
    synchronized boolean takeForStage(long bytes) {
        if (linkBytes + bytes > limitBytes / 4 || takenBytes() + bytes > limitBytes) {
            return false;
        }
        linkBytes += bytes;
        return true;
    }

    synchronized void returnFromLink(long bytes) {
        linkBytes -= bytes;
    }

    synchronized boolean takeForPool(long bytes) {
        if (takenBytes() + bytes > limitBytes) {
            return false;
        }
        poolBytes += bytes;
        return true;
    }

    synchronized void returnFromPool(long bytes) {
        poolBytes -= bytes;
    }
}
