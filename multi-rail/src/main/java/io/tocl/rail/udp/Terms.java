package io.tocl.rail.udp;

/**
 * What a {@link Session} starts from.
 *
 * @param ownToken marks the datagrams that this side sends
 * @param otherToken marks those that it takes
 * @param capacityBytes the receive buffer of the other side's socket
 * @param floorBytes a length of datagram that every path carries
 * @param ceilingBytes the longest datagram to try
 * @param dialled whether this side speaks first; the other side's socket is not ready before
 */
record Terms(long ownToken, long otherToken, int capacityBytes, int floorBytes, int ceilingBytes, boolean dialled) {}
