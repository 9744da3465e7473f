package io.tocl.registry;

import io.tocl.Address;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** A registered process. Any thread may call. */
final class Member {
    final Directory directory;
    final ProcessEntry entry;
    private final AtomicLong threads = new AtomicLong();

    Member(Directory directory) {
        this(directory, "host", Profile.NONE);
    }

    Member(Directory directory, String host, Profile profile) {
        this.directory = directory;
        entry = newEntry(host, profile);
        directory.register(entry);
    }

    static ProcessEntry newEntry() {
        return newEntry("host", Profile.NONE);
    }

    static ProcessEntry newEntry(String host, Profile profile) {
        Map<String, String> contact = Map.of("rails", "tcp:127.0.0.1:4000", "note", "two\nlines, größer");
        return new ProcessEntry(
                Ids.host(host), Ids.newProcess(), host, ProcessHandle.current().pid(), contact, profile);
    }

    long id() {
        return entry.process();
    }

    Address newAddress() {
        return new Address(entry.host(), id(), threads.incrementAndGet());
    }

    Address address() {
        return new Address(entry.host(), id(), 0);
    }

    Address hostAddress() {
        return new Address(entry.host(), 0, 0);
    }

    Address bind(String name) {
        return bind(name, Map.of());
    }

    Address bind(String name, Map<String, String> attributes) {
        Address address = newAddress();
        directory.bind(name, address, attributes);
        return address;
    }
}
