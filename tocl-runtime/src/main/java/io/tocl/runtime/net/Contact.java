package io.tocl.runtime.net;

import io.tocl.rail.Handshake;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Where one rail of a process answers. In the directory it reads {@code rail.0 = tcp 10.0.0.1 40123}.
 *
 * @param index its place among the rails of its process
 */
record Contact(int index, String kind, InetSocketAddress address) {
    /** Reads the rails that a process has announced, leaving out any that this version cannot read. */
    static List<Contact> readAll(Map<String, String> entries) {
        List<Contact> contacts = new ArrayList<>();
        for (int index = 0; index < Handshake.MAX_RAILS; index++) {
            String[] words = entries.getOrDefault(keyOf(index), "").split(" ", -1);
            try {
                if (words.length >= 3) {
                    InetAddress host = InetAddress.ofLiteral(words[1]);
                    contacts.add(new Contact(index, words[0], new InetSocketAddress(host, Integer.parseInt(words[2]))));
                }
            } catch (IllegalArgumentException unreadable) {
                // The other rails may do, and if none does, the link's end says so.
            }
        }
        return contacts;
    }

    static String keyOf(int index) {
        return "rail." + index;
    }

    /** Returns the entry's value. The scope of an address means nothing to another host. */
    String text() {
        String host = address.getAddress().getHostAddress();
        int scope = host.indexOf('%');
        return kind + ' ' + (scope < 0 ? host : host.substring(0, scope)) + ' ' + address.getPort();
    }

    boolean isLoopback() {
        return address.getAddress().isLoopbackAddress();
    }
}
