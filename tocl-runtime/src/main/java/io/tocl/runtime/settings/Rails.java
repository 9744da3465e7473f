package io.tocl.runtime.settings;

import io.tocl.rail.Handshake;
import io.tocl.spi.OneLine;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Resolves {@code tocl.rails} to addresses of this machine. It never asks a name server, and sends nothing. */
final class Rails {
    private static final int MAX_RAILS = Handshake.MAX_RAILS;
    /** The first is what a bare {@code auto} takes. */
    private static final List<String> KINDS = List.of("tcp", "aeron", "udp");

    private static final String AUTO = "auto";

    private final Value value;
    private @Nullable List<Nic> nics;

    private Rails(Value value, @Nullable List<Nic> nics) {
        this.value = value;
        this.nics = nics;
    }

    /** Chooses among {@code nics}; with null, among this machine's, which are listed only if they are needed. */
    static List<RailSetting> resolve(Value value, @Nullable List<Nic> nics) {
        Rails resolver = new Rails(value, nics);
        List<RailSetting> rails = new ArrayList<>();
        for (String entry : value.text().split(",", -1)) {
            resolver.add(entry, rails);
            if (rails.size() > MAX_RAILS) {
                throw value.refuse("these are too many rails; give at most " + MAX_RAILS);
            }
        }
        return List.copyOf(rails);
    }

    private void add(String entry, List<RailSetting> rails) {
        String[] parts = entry.split(";", -1);
        String rail = Blanks.strip(parts[0]);
        String kind = KINDS.getFirst();
        String where = AUTO;
        if (!rail.equalsIgnoreCase(AUTO)) {
            int colon = rail.indexOf(':');
            where = colon < 0 ? "" : Blanks.strip(rail.substring(colon + 1));
            if (where.isEmpty()) {
                throw value.refuse(OneLine.quote(rail) + " is no rail; write auto, or kind:where as in tcp:eth0");
            }
            kind = Blanks.strip(rail.substring(0, colon)).toLowerCase(Locale.ROOT);
        }
        if (!KINDS.contains(kind)) {
            String nearest = Spelling.nearest(kind, KINDS.toArray(new String[0]));
            throw value.refuse(OneLine.quote(kind) + " is no rail kind" + Spelling.hint(kind, nearest + ':' + where));
        }
        RailOptions options = RailOptions.of(value, kind, parts);
        for (InetAddress address : addresses(where)) {
            rails.add(new RailSetting(
                    kind,
                    address,
                    options.firstPort(),
                    options.lastPort(),
                    options.weight(),
                    options.mtuBytes(),
                    options.emulation()));
        }
    }

    private List<InetAddress> addresses(String where) {
        if (where.equalsIgnoreCase(AUTO)) {
            return auto();
        }
        if (where.indexOf('/') >= 0) {
            return List.of(inSubnet(where));
        }
        InetAddress literal = literal(where);
        return List.of(literal != null ? local(literal, where) : ofInterface(where));
    }

    private List<InetAddress> auto() {
        List<InetAddress> chosen = new ArrayList<>();
        List<InetAddress> loopbacks = new ArrayList<>();
        for (Nic nic : nics()) {
            InetAddress best = nic.up() ? best(nic.addresses()) : null;
            if (best != null && nic.loopback()) {
                loopbacks.add(best);
            } else if (best != null && !needsScope(best) && chosen.size() < MAX_RAILS) {
                chosen.add(best);
            }
        }
        if (chosen.isEmpty()) {
            InetAddress loopback = best(loopbacks);
            chosen.add(loopback != null ? loopback : InetAddress.getLoopbackAddress());
        }
        return chosen;
    }

    private InetAddress local(InetAddress address, String where) {
        if (address instanceof Inet4Address && address.isLoopbackAddress()) {
            return address;
        }
        for (InetAddress own : ownAddresses()) {
            if (own.equals(address)) {
                return own;
            }
        }
        throw value.refuse(OneLine.quote(where) + " is not an address of this machine" + choices());
    }

    private InetAddress inSubnet(String where) {
        int slash = where.indexOf('/');
        InetAddress base = literal(where.substring(0, slash));
        int bits = prefixLength(where.substring(slash + 1));
        if (base == null || bits < 0 || bits > Byte.SIZE * base.getAddress().length) {
            throw value.refuse(OneLine.quote(where) + " is no subnet; write it as in 10.1.0.0/16 or fd00::/64");
        }
        List<InetAddress> members = new ArrayList<>();
        for (InetAddress own : ownAddresses()) {
            if (samePrefix(own.getAddress(), base.getAddress(), bits)) {
                members.add(own);
            }
        }
        InetAddress best = best(members);
        if (best == null) {
            throw value.refuse("this machine has no address in " + OneLine.quote(where) + choices());
        }
        return best;
    }

    private InetAddress ofInterface(String name) {
        Nic found = null;
        List<String> names = new ArrayList<>();
        for (Nic nic : nics()) {
            names.add(nic.name());
            if (nic.name().equals(name) || (found == null && nic.name().equalsIgnoreCase(name))) {
                found = nic;
            }
        }
        if (found == null) {
            throw value.refuse(OneLine.quote(name)
                    + " is no address, subnet or interface with an address, and host names are not looked up"
                    + Spelling.hint(name, names.toArray(new String[0])));
        }
        InetAddress best = best(found.addresses());
        if (best == null) {
            throw value.refuse("the interface " + OneLine.quote(name) + " has no address" + choices());
        }
        return best;
    }

    private String choices() {
        List<String> addresses = new ArrayList<>();
        for (InetAddress own : ownAddresses()) {
            if (!needsScope(own) && addresses.size() < MAX_RAILS) {
                addresses.add(own.getHostAddress());
            }
        }
        addresses.add(AUTO);
        return "; use one of " + String.join(", ", addresses);
    }

    /** Those on interfaces that are down come last. They count, since one dead cable must not keep a process out. */
    private List<InetAddress> ownAddresses() {
        List<InetAddress> addresses = new ArrayList<>();
        List<InetAddress> down = new ArrayList<>();
        for (Nic nic : nics()) {
            (nic.up() ? addresses : down).addAll(nic.addresses());
        }
        addresses.addAll(down);
        return addresses;
    }

    private List<Nic> nics() {
        if (nics == null) {
            try {
                nics = Nic.ofThisMachine();
            } catch (IOException e) {
                throw value.refuse("cannot list the interfaces (" + OneLine.escape(e) + "); use tcp:127.0.0.1");
            }
        }
        return nics;
    }

    /** Returns the first of the addresses that reach farthest, with IPv4 before IPv6; null if there are none. */
    private static @Nullable InetAddress best(List<InetAddress> addresses) {
        InetAddress best = null;
        for (InetAddress address : addresses) {
            if (best == null || rank(address) < rank(best)) {
                best = address;
            }
        }
        return best;
    }

    private static int rank(InetAddress address) {
        return (address.isLoopbackAddress() ? 4 : 0)
                + (address.isLinkLocalAddress() ? 2 : 0)
                + (address instanceof Inet4Address ? 0 : 1);
    }

    private static boolean needsScope(InetAddress address) {
        return address.isLinkLocalAddress() && !(address instanceof Inet4Address);
    }

    private static @Nullable InetAddress literal(String text) {
        // The JDK would read a mistyped 10.1.2 as 10.1.0.2.
        if (text.indexOf(':') < 0 && text.split("\\.", -1).length != 4) {
            return null;
        }
        try {
            return InetAddress.ofLiteral(text);
        } catch (IllegalArgumentException noAddress) {
            return null;
        }
    }

    private static int prefixLength(String text) {
        try {
            return Integer.parseInt(text);
        } catch (NumberFormatException noNumber) {
            return -1;
        }
    }

    private static boolean samePrefix(byte[] a, byte[] b, int bits) {
        if (a.length != b.length) {
            return false;
        }
        for (int bit = 0; bit < bits; bit++) {
            if (((a[bit / Byte.SIZE] ^ b[bit / Byte.SIZE]) & (0x80 >> (bit % Byte.SIZE))) != 0) {
                return false;
            }
        }
        return true;
    }
}
