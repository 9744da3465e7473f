package io.tocl.rail.udp;

import io.tocl.rail.Sockets;

class UdpRailTest extends UdpConformance {
    @Override
    int socketBufferBytes() {
        return Sockets.BUFFER_BYTES;
    }
}
