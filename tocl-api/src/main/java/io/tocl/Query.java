package io.tocl;

import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A choice of entries in the directory. Immutable: each condition gives a new query.
 *
 * {@snippet :
 * List<Entry> shardsHere = tocl.query(Query.mailboxes().where("role", "shard").onHostOf(tocl.address()));
 * }
 */
public final class Query {
    private final Entry.Kind kind;
    private final Map<String, String> attributes;
    private final @Nullable Address host;
    private final @Nullable Address parent;

    private Query(Entry.Kind kind, Map<String, String> attributes, @Nullable Address host, @Nullable Address parent) {
        this.kind = kind;
        this.attributes = attributes;
        this.host = host;
        this.parent = parent;
    }

    /** Chooses every host on which a process of the cluster lives. */
    public static Query hosts() {
        return new Query(Entry.Kind.HOST, Map.of(), null, null);
    }

    /** Chooses every living process. */
    public static Query processes() {
        return new Query(Entry.Kind.PROCESS, Map.of(), null, null);
    }

    /** Chooses every open mailbox that has a name. */
    public static Query mailboxes() {
        return new Query(Entry.Kind.MAILBOX, Map.of(), null, null);
    }

    /** Keeps those whose attribute {@code key} is exactly {@code value}. */
    public Query where(String key, String value) {
        Map<String, String> more = new TreeMap<>(attributes);
        more.put(key, Objects.requireNonNull(value));
        return new Query(kind, Collections.unmodifiableMap(more), host, parent);
    }

    /** Keeps those on the same host as {@code address}. */
    public Query onHostOf(Address address) {
        return new Query(kind, attributes, new Address(address.host(), 0, 0), parent);
    }

    /** Keeps those whose {@link Entry#parent} is {@code parent}. */
    public Query childrenOf(Address parent) {
        return new Query(kind, attributes, host, Objects.requireNonNull(parent));
    }

    /** Returns the kind of entry that this chooses. */
    public Entry.Kind kind() {
        return kind;
    }

    /** Tells whether this chooses an entry. */
    public boolean matches(Entry entry) {
        return entry.kind() == kind
                && (host == null || host.host() == entry.address().host())
                && (parent == null || parent.equals(entry.parent()))
                && entry.attributes().entrySet().containsAll(attributes.entrySet());
    }

    @Override
    public String toString() {
        return kind
                + (attributes.isEmpty() ? "" : " with " + attributes)
                + (host == null ? "" : " on host " + host)
                + (parent == null ? "" : " under " + parent);
    }
}
