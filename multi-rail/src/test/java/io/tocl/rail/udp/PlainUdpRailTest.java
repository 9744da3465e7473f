package io.tocl.rail.udp;

/** Without offload, and with the socket buffers that Linux grants unless it is tuned. */
class PlainUdpRailTest extends UdpConformance {
    @Override
    protected boolean nativeCalls() {
        return false;
    }

    @Override
    int socketBufferBytes() {
        return 208 * 1024;
    }
}
