package io.tocl;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What the directory says of a host, a process or a named mailbox. Immutable.
 *
 * @param name a mailbox's name, a host's name, or a process's id in its operating system
 * @param address a process's has thread 0, and a host's also has process 0
 * @param parent the mailbox that spawned it; else a mailbox's process or a process's host; null for a host
 * @param attributes sorted by key
 */
public record Entry(
        Kind kind, String name, Address address, @Nullable Address parent, Map<String, String> attributes) {
    /** The three things that the directory lists. */
    public enum Kind {
        HOST,
        PROCESS,
        MAILBOX
    }

    /** Copies the attributes. */
    public Entry {
        attributes = Collections.unmodifiableMap(new TreeMap<>(attributes));
    }
}
