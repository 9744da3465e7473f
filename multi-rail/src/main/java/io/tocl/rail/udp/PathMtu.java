package io.tocl.rail.udp;

/**
 * Finds the longest datagram that a path carries, from what arrives and without ICMP. Data goes only in datagrams of a
 * length that a padded ping has got through in. The first such probe tries the ceiling, and later ones bisect.
 */
final class PathMtu {
    /** So many losses in a row are blamed on the length. */
    private static final int STRIKES = 3;

    private static final long FIRST_PAUSE_NS = 1_000_000_000;
    private static final long MAX_PAUSE_NS = 64 * FIRST_PAUSE_NS;

    private final int floorBytes;
    private final int ceilingBytes;
    private int bytes;
    /** The longest that may yet get through. */
    private int hopeBytes;

    /** Data was lost and none has arrived since. A probe could now take the only place in a short queue, each time. */
    private boolean starved;

    private long probeSerial;
    private int probeStrikes;
    private int suspectBytes;
    private int dataStrikes;
    private long strikeEnd;
    private long pauseNs = FIRST_PAUSE_NS;
    private long searchedNs;

    PathMtu(int floorBytes, int ceilingBytes) {
        this.floorBytes = Math.min(floorBytes, ceilingBytes);
        this.ceilingBytes = ceilingBytes;
        restart();
    }

    /** Returns the length for data. */
    int bytes() {
        return bytes;
    }

    /** Returns the length of the probe that is due, or 0. */
    int dueProbeBytes(long nowNs) {
        if (bytes == ceilingBytes || probeSerial != 0 || starved) {
            return 0;
        }
        if (hopeBytes == bytes && nowNs - searchedNs > pauseNs) {
            hopeBytes = ceilingBytes;
            pauseNs = Math.min(2 * pauseNs, MAX_PAUSE_NS);
        }
        return hopeBytes == bytes ? 0 : trialBytes();
    }

    void onProbeSent(long serial) {
        probeSerial = serial;
    }

    void onPingSettled(long serial, boolean arrived, long nowNs) {
        if (serial != probeSerial) {
            return;
        }
        probeSerial = 0;
        searchedNs = nowNs;
        if (arrived) {
            bytes = trialBytes();
            probeStrikes = 0;
        } else if (++probeStrikes == STRIKES) {
            hopeBytes = trialBytes() - 1;
            probeStrikes = 0;
        }
    }

    void onDataArrived(int datagramBytes) {
        starved = false;
        if (datagramBytes >= suspectBytes) {
            suspectBytes = 0;
            dataStrikes = 0;
        }
    }

    /** Starts again from the floor when long datagrams have been lost for several round trips and none has arrived. */
    void onDataLost(int datagramBytes, long serial, long nextSerial) {
        starved = true;
        if (datagramBytes <= floorBytes || datagramBytes > bytes) {
            return;
        }
        suspectBytes = Math.max(suspectBytes, datagramBytes);
        if (serial >= strikeEnd) {
            strikeEnd = nextSerial;
            if (++dataStrikes == STRIKES) {
                restart();
            }
        }
    }

    private int trialBytes() {
        return hopeBytes == ceilingBytes ? ceilingBytes : (bytes + hopeBytes + 1) / 2;
    }

    private void restart() {
        bytes = floorBytes;
        hopeBytes = ceilingBytes;
        probeSerial = 0;
        probeStrikes = 0;
        suspectBytes = 0;
        dataStrikes = 0;
        pauseNs = FIRST_PAUSE_NS;
    }
}
