package io.tocl.registry;

import io.tocl.Address;
import io.tocl.Entry;
import io.tocl.Query;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What users see of the stored processes, and in which order. Any thread may call. */
public final class Entries {
    private static final Comparator<Entry> ORDER = Comparator.comparing(Entry::name)
            .thenComparingLong(entry -> entry.address().host())
            .thenComparingLong(entry -> entry.address().process())
            .thenComparingLong(entry -> entry.address().thread());

    private Entries() {}

    /** Answers a query for hosts or processes, given all living processes. */
    public static List<Entry> select(Query query, Collection<ProcessEntry> living) {
        List<Entry> entries = new ArrayList<>();
        Map<Long, List<ProcessEntry>> byHost = new HashMap<>();
        for (ProcessEntry process : living) {
            entries.add(ofProcess(process));
            byHost.computeIfAbsent(process.host(), _ -> new ArrayList<>()).add(process);
        }
        byHost.values().forEach(residents -> entries.add(ofHost(residents)));
        entries.removeIf(entry -> !query.matches(entry));
        return sorted(entries);
    }

    /** Returns an unmodifiable list, by name and then by address. */
    public static List<Entry> sorted(Collection<Entry> entries) {
        return entries.stream().sorted(ORDER).toList();
    }

    static Entry ofProcess(ProcessEntry process) {
        Address spawner = process.profile().parent();
        return new Entry(
                Entry.Kind.PROCESS,
                Long.toString(process.pid()),
                new Address(process.host(), process.process(), 0),
                spawner != null ? spawner : new Address(process.host(), 0, 0),
                process.profile().attributes());
    }

    /**
     * Merges what one or more processes say of their host. Of two values for a key, the one that sorts first wins, so
     * that all observers agree, in whatever order they met the processes.
     */
    static Entry ofHost(List<ProcessEntry> residents) {
        Map<String, String> merged = new HashMap<>();
        for (ProcessEntry process : residents) {
            process.profile()
                    .hostAttributes()
                    .forEach((key, value) -> merged.merge(key, value, (a, b) -> a.compareTo(b) <= 0 ? a : b));
        }
        ProcessEntry any = residents.getFirst();
        return new Entry(Entry.Kind.HOST, any.hostName(), new Address(any.host(), 0, 0), null, merged);
    }
}
