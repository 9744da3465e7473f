package io.tocl.benchmarks;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * One comparison. Its first entry is the subject: targets are for that one unless they name another.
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

    /** Returns the entry that a target judges. */
    Entry subjectOf(Target target) {
        return Objects.requireNonNullElse(target.subject(), subject());
    }

    /** Returns the entry that is divided by this one: a judged one of the same figure, or else the first. */
    Entry dividendOf(Entry entry) {
        return targets.stream()
                .map(this::subjectOf)
                .filter(judged -> judged.figure() == entry.figure())
                .findFirst()
                .orElse(subject());
    }

    /** Returns this row with one more target, and with the entries that the target names. */
    Row must(Target target) {
        List<Entry> all = Stream.concat(entries.stream(), Stream.of(target.subject(), target.reference()))
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        return new Row(name, all, plus(targets, target), leastRound);
    }

    /** Like {@link #must}, for something that tuning works toward. To fall short of it fails nothing. */
    Row aims(Target target) {
        return must(target.asAim());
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
