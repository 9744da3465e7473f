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
        this.directory = directory;
        entry = newEntry();
        directory.register(entry);
    }

    static ProcessEntry newEntry() {
        Map<String, String> contact = Map.of("rails", "tcp:127.0.0.1:4000", "note", "two\nlines, größer");
        return new ProcessEntry(
                Ids.host("host"),
                Ids.newProcess(),
                "host",
                ProcessHandle.current().pid(),
                contact);
    }

    long id() {
        return entry.process();
    }

    Address newAddress() {
        return new Address(entry.host(), id(), threads.incrementAndGet());
    }

    Address bind(String name) {
        Address address = newAddress();
        directory.bind(name, address, Map.of());
        return address;
    }
}
