package io.tocl.runtime.net;

import io.tocl.ToclException;
import io.tocl.rail.Rail;
import io.tocl.rail.RailContext;
import io.tocl.rail.aeron.AeronRails;
import io.tocl.rail.emulated.Emulation;
import io.tocl.rail.emulated.Emulator;
import io.tocl.rail.tcp.TcpRail;
import io.tocl.rail.udp.UdpRail;
import io.tocl.runtime.settings.RailSetting;
import io.tocl.runtime.settings.Settings;
import io.tocl.spi.OneLine;
import java.io.IOException;
import java.net.BindException;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** One rail of this process, made from its setting. Any thread may call. */
final class OpenRail {
    final RailSetting setting;
    final RailContext context;
    final Rail rail;
    final Contact contact;
    final Emulator emulator;
    /** The paths that are connected now. */
    final AtomicLong paths = new AtomicLong();

    OpenRail(RailSetting setting, RailContext context, Settings settings) {
        this.setting = setting;
        this.context = context;
        try {
            rail = openAtFreePort(setting, context, settings);
        } catch (IOException | UnsupportedOperationException e) {
            throw new ToclException("cannot open the rail " + setting.kind() + ':'
                    + setting.address().getHostAddress() + " (" + OneLine.escape(e)
                    + "); choose another in tocl.rails");
        }
        contact = new Contact(context.index(), setting.kind(), rail.address());
        Emulation emulation = setting.emulation();
        emulator = new Emulator(rail.losesDatagrams() ? emulation.withoutLoss() : emulation, context.poller());
    }

    void count(Map<String, Long> counters) {
        String prefix = Contact.keyOf(context.index()) + '.';
        counters.put(prefix + "port", (long) contact.address().getPort());
        counters.put(prefix + "emulated", setting.emulation().isActive() ? 1L : 0L);
        counters.put(prefix + "paths", paths.get());
        counters.put(prefix + "sent.bytes", context.sentBytes().get());
        counters.put(prefix + "received.bytes", context.receivedBytes().get());
        rail.count(prefix, counters);
    }

    private static Rail openAtFreePort(RailSetting setting, RailContext context, Settings settings) throws IOException {
        for (int port = setting.firstPort(); ; port++) {
            try {
                return open(setting, context.at(port), settings);
            } catch (BindException e) {
                if (port == setting.lastPort()) {
                    throw port == 0
                            ? e
                            : new BindException("no port from " + setting.firstPort() + " to " + port + " can be had: "
                                    + e.getMessage());
                }
            }
        }
    }

    private static Rail open(RailSetting setting, RailContext context, Settings settings) throws IOException {
        return switch (setting.kind()) {
            case "tcp" -> new TcpRail(context, settings.tls());
            case "aeron" -> AeronRails.open(context, settings.shmDir(), settings.aeronDir());
            case "udp" -> new UdpRail(context, setting.mtuBytes());
            default -> throw new IOException("no such kind of rail");
        };
    }
}
