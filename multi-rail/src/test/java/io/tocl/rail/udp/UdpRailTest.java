package io.tocl.rail.udp;

class UdpRailTest extends UdpConformance {
    @Override
    int socketBufferBytes() {
        return UdpRail.SOCKET_BUFFER_BYTES;
    }
}
