package io.tocl.cli.lab;

import java.math.BigDecimal;

/**
 * One network that joins all hosts of a lab.
 *
 * @param bitsPerSecond what each host can send on it, and what it can receive; or {@link #UNSHAPED}
 * @param lossPerMillion how many of a million packets are dropped, in each direction
 * @param mtuBytes the longest IP packet
 * @param rail the kind of rail that ToCL runs over it, with any options of that rail
 */
public record Link(long bitsPerSecond, int lossPerMillion, int mtuBytes, String rail) {
    /** The rate of a link that is as fast as the machine. */
    public static final long UNSHAPED = 0;

    static final int DEFAULT_MTU_BYTES = 1500;
    static final String DEFAULT_RAIL = "tcp";

    /** Makes one that loses nothing and carries a tcp rail. */
    public static Link ofMbit(long megabitsPerSecond) {
        return new Link(megabitsPerSecond * 1_000_000, 0, DEFAULT_MTU_BYTES, DEFAULT_RAIL);
    }

    /** Returns this link with random loss. */
    public Link losing(int perMillion) {
        return new Link(bitsPerSecond, perMillion, mtuBytes, rail);
    }

    /** Returns this link with another rail. */
    public Link carrying(String kind) {
        return new Link(bitsPerSecond, lossPerMillion, mtuBytes, kind);
    }

    /** Tells whether the kernel holds it to a rate or drops its packets. */
    public boolean isShaped() {
        return bitsPerSecond != UNSHAPED || lossPerMillion > 0;
    }

    /** Returns its entry in {@code tocl.rails}. */
    String railOn(String device) {
        int options = rail.contains(";") ? rail.indexOf(';') : rail.length();
        return rail.substring(0, options) + ":" + device + rail.substring(options);
    }

    @Override
    public String toString() {
        return rate()
                + (lossPerMillion == 0 ? "" : " loss " + decimal(lossPerMillion, 4) + "%")
                + (mtuBytes == DEFAULT_MTU_BYTES ? "" : " mtu " + mtuBytes)
                + (rail.equals(DEFAULT_RAIL) ? "" : " " + rail);
    }

    private String rate() {
        if (bitsPerSecond == UNSHAPED) {
            return "unshaped";
        }
        return bitsPerSecond >= 1_000_000_000 ? decimal(bitsPerSecond, 9) + "Gbit" : decimal(bitsPerSecond, 6) + "Mbit";
    }

    private static String decimal(long value, int places) {
        return BigDecimal.valueOf(value, places).stripTrailingZeros().toPlainString();
    }
}
