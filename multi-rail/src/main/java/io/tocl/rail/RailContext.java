package io.tocl.rail;

import io.tocl.os.Poller;
import java.net.InetAddress;
import java.util.concurrent.atomic.AtomicLong;

/**
 * What a rail is made from. Any thread may call.
 *
 * @param index its place among the rails of this process
 * @param address where it is to answer, and to call from
 * @param port where it is to answer, or 0 to let the system choose
 * @param nativeCalls whether it may use restricted methods of the foreign function API
 * @param loss the share of its datagrams that it is to drop as an experiment, if it {@link Rail#losesDatagrams}
 * @param sentBytes where it adds up what it has written
 * @param receivedBytes where it adds up what it has read on its paths
 */
public record RailContext(
        int index,
        InetAddress address,
        int port,
        Poller poller,
        Gate gate,
        boolean nativeCalls,
        double loss,
        AtomicLong sentBytes,
        AtomicLong receivedBytes) {
    /** Makes one without loss, whose counters are zero. */
    public RailContext(int index, InetAddress address, Poller poller, Gate gate, boolean nativeCalls) {
        this(index, address, poller, gate, nativeCalls, 0);
    }

    /** Makes one whose counters are zero. */
    public RailContext(int index, InetAddress address, Poller poller, Gate gate, boolean nativeCalls, double loss) {
        this(index, address, 0, poller, gate, nativeCalls, loss, new AtomicLong(), new AtomicLong());
    }

    /** Returns one for another port, with the same counters. */
    public RailContext at(int otherPort) {
        return new RailContext(index, address, otherPort, poller, gate, nativeCalls, loss, sentBytes, receivedBytes);
    }

    /** Starts the handshake with somebody who has called this rail. */
    public Handshake answer() {
        return new Handshake(gate, index);
    }
}
