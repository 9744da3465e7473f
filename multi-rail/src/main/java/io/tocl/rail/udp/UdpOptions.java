package io.tocl.rail.udp;

/**
 * What can be chosen about a {@link UdpRail}.
 *
 * @param mtuBytes the longest IP packet that it sends, if the path carries that much
 * @param lossShare the share of its own datagrams that it drops, to emulate a bad network
 * @param seed chooses those datagrams
 */
public record UdpOptions(int mtuBytes, double lossShare, long seed) {
    /** What every IPv4 path is taken to carry. */
    public static final int MIN_MTU_BYTES = 576;

    /** Ethernet's. */
    public static final int DEFAULT_MTU_BYTES = 1500;

    /** The longest IP packet. */
    public static final int MAX_MTU_BYTES = 65_535;

    /** Ethernet's MTU and no loss. */
    public static final UdpOptions DEFAULT = new UdpOptions(DEFAULT_MTU_BYTES, 0, 0);

    /** Throws {@link IllegalArgumentException} for a value out of range. */
    public UdpOptions {
        if (mtuBytes < MIN_MTU_BYTES || mtuBytes > MAX_MTU_BYTES) {
            throw new IllegalArgumentException(
                    "the MTU must be from " + MIN_MTU_BYTES + " to " + MAX_MTU_BYTES + " bytes, not " + mtuBytes);
        }
        if (!(lossShare >= 0 && lossShare <= 1)) {
            throw new IllegalArgumentException("the share of lost datagrams must be from 0 to 1, not " + lossShare);
        }
    }
}
