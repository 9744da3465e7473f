package io.tocl.registry;

import io.tocl.Address;
import io.tocl.Entry;
import io.tocl.Query;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A copy of the directory, kept while a watch is open. A {@link Feed} tells it states, not events, so it may be told
 * the same twice, and a lost event is made good by reading everything again. Any thread may call.
 */
public final class Mirror {
    private final Map<Long, ProcessEntry> living = new HashMap<>();
    private final Map<Long, List<ProcessEntry>> residents = new HashMap<>();
    /** By where the form stores them. One counts only while its process is among the living. */
    private final Map<String, Entry> bindings = new HashMap<>();

    private final Map<Long, Map<Address, Entry>> bindingsByProcess = new HashMap<>();
    private final List<Changes> readers = new ArrayList<>();

    /** Makes an empty one. */
    public Mirror() {}

    /** Notes the entry of a living process, which never changes, or with null that it does not live. */
    public synchronized void setProcess(long process, @Nullable ProcessEntry entry) {
        if (entry == null) {
            ProcessEntry dead = living.remove(process);
            if (dead != null) {
                depart(dead);
            }
        } else if (living.putIfAbsent(process, entry) == null) {
            arrive(entry);
        }
    }

    /** Notes the binding that is stored at {@code place}, or with null that there is none. */
    public synchronized void setBinding(String place, @Nullable Entry binding) {
        Entry old = binding == null ? bindings.remove(place) : bindings.put(place, binding);
        if (Objects.equals(old, binding)) {
            return;
        }
        if (old != null && (binding == null || !binding.address().equals(old.address()))) {
            bindingsByProcess.computeIfPresent(old.address().process(), (_, held) -> {
                held.remove(old.address());
                return held.isEmpty() ? null : held;
            });
            tell(old.address(), null);
        }
        if (binding != null) {
            Address holder = binding.address();
            bindingsByProcess
                    .computeIfAbsent(holder.process(), _ -> new HashMap<>())
                    .put(holder, binding);
            if (living.containsKey(holder.process())) {
                tell(holder, binding);
            }
        }
    }

    /** Tells whether a process is noted as living. */
    public synchronized boolean hasProcess(long process) {
        return living.containsKey(process);
    }

    /** Returns the processes that are noted as living, as a set of the caller's own. */
    public synchronized Set<Long> processes() {
        return new HashSet<>(living.keySet());
    }

    /** Forgets the processes that are not among {@code kept}. */
    public synchronized void retainProcesses(Set<Long> kept) {
        processes().stream().filter(process -> !kept.contains(process)).forEach(process -> setProcess(process, null));
    }

    /** Forgets the bindings whose places are not among {@code kept}. */
    public synchronized void retainBindings(Set<String> kept) {
        for (String place : List.copyOf(bindings.keySet())) {
            if (!kept.contains(place)) {
                setBinding(place, null);
            }
        }
    }

    /** Tells a reader what matches now, and from then on each change. */
    synchronized void add(Changes reader) {
        Query query = reader.query();
        List<Entry> present = query.kind() == Entry.Kind.MAILBOX
                ? Entries.sorted(bindings.values().stream()
                        .filter(entry -> query.matches(entry)
                                && living.containsKey(entry.address().process()))
                        .toList())
                : Entries.select(query, living.values());
        present.forEach(entry -> reader.note(entry.address(), entry));
        readers.add(reader);
    }

    synchronized void remove(Changes reader) {
        readers.remove(reader);
    }

    private void arrive(ProcessEntry process) {
        List<ProcessEntry> neighbours = residents.computeIfAbsent(process.host(), _ -> new ArrayList<>());
        neighbours.add(process);
        tell(new Address(process.host(), 0, 0), Entries.ofHost(neighbours));
        tell(new Address(process.host(), process.process(), 0), Entries.ofProcess(process));
        bindingsByProcess.getOrDefault(process.process(), Map.of()).forEach(this::tell);
    }

    private void depart(ProcessEntry process) {
        bindingsByProcess.getOrDefault(process.process(), Map.of()).forEach((holder, _) -> tell(holder, null));
        tell(new Address(process.host(), process.process(), 0), null);
        List<ProcessEntry> neighbours = residents.computeIfPresent(process.host(), (_, all) -> {
            all.removeIf(other -> other.process() == process.process());
            return all.isEmpty() ? null : all;
        });
        tell(new Address(process.host(), 0, 0), neighbours == null ? null : Entries.ofHost(neighbours));
    }

    private void tell(Address address, @Nullable Entry now) {
        for (Changes reader : readers) {
            reader.note(address, now);
        }
    }
}
