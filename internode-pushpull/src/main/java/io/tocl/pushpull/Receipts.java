package io.tocl.pushpull;

/** The numbered frames that have arrived on one lane, as the next frame back will tell them. */
final class Receipts {
    int last;
    int run;
    /** Whether the other side has not been told yet. */
    boolean owed;
    /** Whether it is to be told at once. */
    boolean urgent;

    /** Tells whether noting this frame would wipe out a receipt that is still owed. */
    boolean wouldForget(int serial, boolean kept) {
        return owed && serial - last > 0 && (!kept || serial - last > 1);
    }

    /** A frame that a later one has overtaken is not noted: its sender takes it for lost. */
    void note(int serial, boolean kept, boolean prompt) {
        int ahead = serial - last;
        if (ahead > 0) {
            run = !kept ? 0 : ahead == 1 ? Math.min(run + 1, Frames.MAX_RUN) : 1;
            last = serial;
            owed = true;
            urgent |= prompt || !kept || ahead > 1;
        }
    }
}
