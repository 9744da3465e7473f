package io.tocl.pushpull.sim;

/** What one direction of a cable does to frames. A test may change it at any time. */
final class Direction {
    /** A sender's share of time on a medium, which several directions may have in common. */
    static final class Medium {
        double bytesPerNs;
        long freeNs;

        void setMbit(double mbit) {
            bytesPerNs = mbit / 8000;
        }
    }

    Medium medium = new Medium();
    long delayNs;
    /** A frame is delayed by up to this much more, so later ones overtake it. */
    long jitterNs;

    double loss;
    double duplication;
    /** Until then nothing arrives. Afterwards it all does, as after the retries of a reliable transport. */
    long blockedUntilNs;

    /** How much a path takes before it is not writable. */
    int bufferBytes = 4 << 20;

    long bodyBytes;

    /** Returns in how long a frame that is sent now has left. */
    long occupy(int bytes, long nowNs) {
        long startNs = Math.max(nowNs, medium.freeNs);
        medium.freeNs = startNs + (long) (bytes / medium.bytesPerNs);
        return Math.max(medium.freeNs, blockedUntilNs) - nowNs;
    }

    void heal() {
        jitterNs = 0;
        loss = 0;
        duplication = 0;
    }
}
