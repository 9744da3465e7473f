package io.tocl.zookeeper;

import io.tocl.Address;
import io.tocl.Entry;
import io.tocl.registry.Refusals;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The names that this process should have on the servers, and where those may differ. Any thread may call. */
final class OwnNames {
    private final Map<String, Entry> wanted = new HashMap<>();
    /** Those for whose claim a thread is waiting, the oldest first. */
    private final Map<Address, Entry> unclaimed = new LinkedHashMap<>();
    /** Those whose stored attributes may be the ones of a change that failed. */
    private final Map<Address, Entry> outdated = new LinkedHashMap<>();
    /** Those that are given up here, but may still be stored. */
    private final Map<Address, Entry> dropped = new LinkedHashMap<>();

    /** Notes a name that is to be claimed. Throws if a mailbox of this process has it. */
    synchronized void want(Entry binding) {
        Entry other = wanted.putIfAbsent(binding.name(), binding);
        if (other != null) {
            throw Refusals.taken(binding.name(), other.address());
        }
        unclaimed.put(binding.address(), binding);
    }

    /** Returns null unless the address has the name. */
    synchronized @Nullable Entry get(String name, Address address) {
        Entry binding = wanted.get(name);
        return binding != null && binding.address().equals(address) ? binding : null;
    }

    /** Notes new attributes, and returns the binding as it was. Throws if the address does not have the name. */
    synchronized Entry change(String name, Address address, Map<String, String> attributes) {
        Entry old = get(name, address);
        if (old == null) {
            throw Refusals.notHeld(name, address);
        }
        wanted.put(name, new Entry(old.kind(), name, address, old.parent(), attributes));
        outdated.remove(address);
        return old;
    }

    /** Undoes a {@link #change}, which may or may not have been stored. */
    synchronized void restore(Entry old) {
        if (get(old.name(), old.address()) != null) {
            wanted.put(old.name(), old);
            outdated.put(old.address(), old);
        }
    }

    /** Notes a name that is to be freed. Returns false if the address does not have it. */
    synchronized boolean drop(String name, Address address) {
        Entry binding = get(name, address);
        if (binding != null) {
            forget(binding);
            dropped.put(address, binding);
        }
        return binding != null;
    }

    synchronized void dropAll() {
        List.copyOf(wanted.values()).forEach(binding -> drop(binding.name(), binding.address()));
    }

    /** Gives up a name that is not stored. */
    synchronized void forget(Entry binding) {
        wanted.remove(binding.name(), binding);
        unclaimed.remove(binding.address());
        outdated.remove(binding.address());
    }

    synchronized boolean isUnclaimed(Entry binding) {
        return unclaimed.containsKey(binding.address());
    }

    synchronized List<Entry> unclaimed(int most) {
        return unclaimed.values().stream().limit(most).toList();
    }

    synchronized List<Entry> claimed() {
        return wanted.values().stream().filter(binding -> !isUnclaimed(binding)).toList();
    }

    synchronized List<Entry> outdated() {
        return List.copyOf(outdated.values());
    }

    synchronized List<Entry> dropped() {
        return List.copyOf(dropped.values());
    }

    synchronized void markClaimed(Entry binding) {
        unclaimed.remove(binding.address());
    }

    synchronized void markRewritten(Entry binding) {
        outdated.remove(binding.address(), binding);
    }

    synchronized void markReleased(Entry binding) {
        dropped.remove(binding.address());
    }
}
