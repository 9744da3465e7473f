package io.tocl.benchmarks;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * One comparison. Its first entry is the subject: the targets are for that one, and ratios divide it by the others.
 *
 * @param leastRound the shortest round that gives a true figure
 */
record Row(String name, List<Entry> entries, List<Target> targets, Duration leastRound) {
    /** Makes one that has only its subject. */
    static Row of(String name, Entry subject) {
        return new Row(name, List.of(subject), List.of(), Duration.ZERO);
    }

    Entry subject() {
        return entries.getFirst();
    }

    /** Returns this row with one more entry. */
    Row beside(Entry entry) {
        return new Row(name, plus(entries, entry), targets, leastRound);
    }

    /** Returns this row with one more target, and with the entry that the target refers to. */
    Row must(Target target) {
        Entry reference = target.reference();
        List<Entry> all = reference == null || entries.contains(reference) ? entries : plus(entries, reference);
        return new Row(name, all, plus(targets, target), leastRound);
    }

    Row withRoundsOfAtLeast(Duration time) {
        return new Row(name, entries, targets, time);
    }

    private static <T> List<T> plus(List<T> list, T last) {
        List<T> longer = new ArrayList<>(list);
        longer.add(last);
        return List.copyOf(longer);
    }
}
