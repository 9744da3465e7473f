package io.tocl.runtime.net;

import io.tocl.Address;
import io.tocl.ToclException;
import io.tocl.os.Poller;
import io.tocl.pushpull.PushPolicy;
import io.tocl.pushpull.PushedBuffer;
import io.tocl.pushpull.Tally;
import io.tocl.pushpull.Terms;
import io.tocl.rail.Gate;
import io.tocl.rail.Peer;
import io.tocl.rail.RailContext;
import io.tocl.runtime.settings.PushSetting;
import io.tocl.runtime.settings.RailSetting;
import io.tocl.runtime.settings.Settings;
import io.tocl.spi.Link;
import io.tocl.spi.LinkListener;
import io.tocl.spi.Members;
import io.tocl.spi.Transport;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The rails of one process, and its links over them. See {@link Transport} for who may call. */
public final class NetTransport implements Transport {
    final long process;
    final Poller poller;
    final Members members;
    final Gate gate;
    final Terms terms;
    final boolean coalescing;
    /** Filled before any other thread sees it. */
    final List<OpenRail> rails = new ArrayList<>();

    private final Set<NetLink> links = ConcurrentHashMap.newKeySet();

    private NetTransport(Settings settings, Address self, Supplier<byte[]> secret, Poller poller, Members members) {
        this.poller = poller;
        this.members = members;
        process = self.process();
        gate = new Gate(self.host(), process, secret, this::admit);
        PushSetting push = settings.push();
        terms = new Terms(
                new PushPolicy(
                        push.auto(), push.firstBytes(), push.secondBytes(), settings.masking(), settings.overlap()),
                settings.striping(),
                settings.fragmentBytes(),
                settings.peerTimeoutNs(),
                new PushedBuffer(settings.pushedBufferBytes()),
                new Tally());
        coalescing = settings.coalescing();
    }

    /**
     * Opens the rails that the settings name.
     *
     * @param secret asked once, by the polling thread, when the first process calls or is called
     * @throws ToclException if a rail cannot be opened
     */
    public static NetTransport open(
            Settings settings, Address self, Supplier<byte[]> secret, Poller poller, Members members) {
        NetTransport transport = new NetTransport(settings, self, secret, poller, members);
        try {
            for (RailSetting rail : settings.rails()) {
                double loss = rail.emulation().loss();
                RailContext context = new RailContext(
                        transport.rails.size(), rail.address(), poller, transport.gate, settings.nativeCalls(), loss);
                transport.rails.add(new OpenRail(rail, context, settings));
            }
        } catch (RuntimeException e) {
            transport.close();
            throw e;
        }
        return transport;
    }

    @Override
    public Map<String, String> contact() {
        Map<String, String> contact = new HashMap<>();
        for (OpenRail rail : rails) {
            contact.put(Contact.keyOf(rail.contact.index()), rail.contact.text());
        }
        return contact;
    }

    @Override
    public Link open(long remoteProcess, Map<String, String> contact, LinkListener listener) {
        NetLink link = new NetLink(this, remoteProcess, Contact.readAll(contact), listener);
        links.add(link);
        link.start();
        return link;
    }

    /** Changes how many pushed bytes this process keeps for receives that are late. Senders hear of it within a second. */
    public void resizePushedBuffer(long bytes) {
        terms.pushed().resize(bytes);
    }

    /** Returns the rails to a peer, as the polling thread sees them; none if there is no link. Waits for that thread. */
    public List<RailState> railsTo(long peer) {
        CompletableFuture<List<RailState>> states = new CompletableFuture<>();
        poller.alarm(() -> states.complete(links.stream()
                        .filter(link -> link.process == peer)
                        .flatMap(link -> link.rails().stream())
                        .toList()))
                .ringIn(0);
        return states.join();
    }

    @Override
    public void count(Map<String, Long> counters) {
        for (OpenRail rail : rails) {
            rail.count(counters);
        }
        terms.tally().count(counters);
        counters.put("push.buffer.bytes", terms.pushed().capacityBytes());
        counters.put("push.reserved.bytes", terms.pushed().reservedBytes());
        counters.put("strangers.dropped", gate.strangersDropped());
        counters.put("frames.malformed", gate.malformedDropped());
    }

    @Override
    public void close() {
        for (NetLink link : links) {
            link.end("can no longer be reached, since this process has left");
        }
        for (OpenRail rail : rails) {
            rail.rail.close();
        }
    }

    void forget(NetLink link) {
        links.remove(link);
    }

    private @Nullable Peer admit(long host, long caller) {
        return members.admit(host, caller, this) instanceof NetLink link && links.contains(link) ? link.dialer : null;
    }
}
