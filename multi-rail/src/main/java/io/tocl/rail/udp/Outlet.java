package io.tocl.rail.udp;

/** Where the datagrams of a {@link Session} go. */
interface Outlet {
    /** Tells whether it takes a batch now. */
    boolean isClear();

    /**
     * Takes datagrams that lie back to back, and gives the buffer back to its pool when it is done.
     *
     * @param datagramBytes the length of each but the last, which may be shorter
     */
    void send(Buffer batch, int batchBytes, int datagramBytes);
}
