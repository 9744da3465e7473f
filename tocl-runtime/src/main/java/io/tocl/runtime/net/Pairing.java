package io.tocl.runtime.net;

import java.util.ArrayList;
import java.util.List;

/**
 * A rail of this process and one of another that might reach each other: they are of one kind and one address family.
 * Only a handshake shows whether they do.
 *
 * @param planned whether it is tried from the start; the others are tried only if no planned one works
 */
record Pairing(Contact local, Contact remote, boolean planned) {
    /**
     * Plans a partner for each rail: the free one whose address shares the longest prefix, or a taken one if none is
     * free. Both processes come to the same plan, if just one of them passes {@code first}.
     */
    static List<Pairing> plan(List<Contact> locals, List<Contact> remotes, boolean first) {
        List<Pairing> candidates = new ArrayList<>();
        for (Contact local : locals) {
            for (Contact remote : remotes) {
                if (local.kind().equals(remote.kind()) && bytes(local).length == bytes(remote).length) {
                    Pairing candidate = new Pairing(local, remote, false);
                    int at = candidates.size();
                    while (at > 0 && candidates.get(at - 1).rank(first) > candidate.rank(first)) {
                        at--;
                    }
                    candidates.add(at, candidate);
                }
            }
        }
        int localsTaken = 0;
        int remotesTaken = 0;
        for (int freeEnds = 2; freeEnds > 0; freeEnds--) {
            for (int i = 0; i < candidates.size(); i++) {
                Pairing each = candidates.get(i);
                int local = 1 << each.local.index();
                int remote = 1 << each.remote.index();
                int free = ((localsTaken & local) == 0 ? 1 : 0) + ((remotesTaken & remote) == 0 ? 1 : 0);
                if (free == freeEnds && (!each.isMixed() || localsTaken == 0)) {
                    candidates.set(i, new Pairing(each.local, each.remote, true));
                    localsTaken |= local;
                    remotesTaken |= remote;
                }
            }
        }
        return candidates;
    }

    /** Tells whether it can work only within one machine. */
    boolean needsLoopback() {
        return local.isLoopback() || remote.isLoopback();
    }

    private boolean isMixed() {
        return local.isLoopback() != remote.isLoopback();
    }

    /** Lower is better. */
    private int rank(boolean first) {
        int unlikeness = isMixed() ? 255 : 128 - commonBits(bytes(local), bytes(remote));
        return unlikeness << 16
                | Math.abs(local.index() - remote.index()) << 8
                | (first ? local : remote).index() << 4
                | (first ? remote : local).index();
    }

    private static int commonBits(byte[] a, byte[] b) {
        for (int i = 0; i < a.length; i++) {
            if (a[i] != b[i]) {
                return i * Byte.SIZE + Integer.numberOfLeadingZeros((a[i] ^ b[i]) << 24);
            }
        }
        return a.length * Byte.SIZE;
    }

    private static byte[] bytes(Contact contact) {
        return contact.address().getAddress().getAddress();
    }
}
