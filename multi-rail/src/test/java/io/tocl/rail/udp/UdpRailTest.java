package io.tocl.rail.udp;

import io.tocl.rail.Rail;
import io.tocl.rail.RailConformance;
import io.tocl.rail.RailContext;
import java.io.IOException;

class UdpRailTest extends RailConformance {
    @Override
    protected Rail open(RailContext context) throws IOException {
        return new UdpRail(context);
    }
}
