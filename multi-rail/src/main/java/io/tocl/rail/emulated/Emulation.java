package io.tocl.rail.emulated;

/**
 * The link that a rail is to play, in the direction away from this process.
 *
 * @param bitsPerSecond 0 for no limit
 * @param loss the share of packets that are lost, below 1
 */
public record Emulation(long bitsPerSecond, long delayNs, double loss) {
    /** The rail as it is. */
    public static final Emulation NONE = new Emulation(0, 0, 0);

    /** Tells whether it changes anything. */
    public boolean isActive() {
        return bitsPerSecond > 0 || delayNs > 0 || loss > 0;
    }

    /** Returns what is left to emulate on a rail that loses its datagrams itself. */
    public Emulation withoutLoss() {
        return new Emulation(bitsPerSecond, delayNs, 0);
    }
}
