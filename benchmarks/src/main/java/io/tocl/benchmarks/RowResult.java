package io.tocl.benchmarks;

import io.tocl.cli.bench.Spread;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a row measured, and how that stands against its targets. The components are the keys of the JSON form. */
record RowResult(String row, List<Measured> entries, List<Verdict> targets) {
    static final String MET = "met";
    static final String MISSED = "missed";
    static final String NOT_MEASURED = "not measured";

    /**
     * One entry, which has either a value or a failure.
     *
     * @param ratio the subject's value over this one's, round by round
     */
    record Measured(
            String label,
            String trial,
            String figure,
            String unit,
            @Nullable Spread value,
            @Nullable Spread ratio,
            @Nullable String failure) {}

    /**
     * One target, judged by the median of {@code reached}.
     *
     * @param unit that of the figure, or {@code x} for a ratio
     */
    record Verdict(String target, String unit, @Nullable Spread reached, String verdict) {}

    /** Sums up a value a round for each entry that ran to the end, and a cause for each that failed. */
    static RowResult of(Row row, Map<Entry, List<Double>> values, Map<Entry, String> failures) {
        List<Double> subject = values.get(row.subject());
        List<Measured> entries = new ArrayList<>();
        for (Entry entry : row.entries()) {
            List<Double> own = values.get(entry);
            if (own != null || failures.containsKey(entry)) {
                entries.add(new Measured(
                        entry.label(),
                        entry.trial().toString(),
                        entry.figure().label(),
                        entry.figure().unit(),
                        spread(own),
                        entry.equals(row.subject()) ? null : ratios(subject, own),
                        failures.get(entry)));
            }
        }
        String unit = row.subject().figure().unit();
        List<Verdict> verdicts = new ArrayList<>();
        for (Target target : row.targets()) {
            Entry reference = target.reference();
            Spread reached = reference == null ? spread(subject) : ratios(subject, values.get(reference));
            String verdict = reached == null ? NOT_MEASURED : target.isMetBy(reached.median()) ? MET : MISSED;
            verdicts.add(new Verdict(target.describe(unit), reference == null ? unit : "x", reached, verdict));
        }
        return new RowResult(row.name(), entries, verdicts);
    }

    /** Tells whether no contender failed and no target was missed. */
    boolean passed() {
        return entries.stream().allMatch(entry -> entry.failure() == null)
                && targets.stream().noneMatch(target -> target.verdict().equals(MISSED));
    }

    private static @Nullable Spread spread(@Nullable List<Double> rounds) {
        return rounds == null ? null : Spread.of(rounds);
    }

    private static @Nullable Spread ratios(@Nullable List<Double> subject, @Nullable List<Double> other) {
        if (subject == null || other == null) {
            return null;
        }
        return Spread.of(IntStream.range(0, subject.size())
                .mapToObj(round -> subject.get(round) / other.get(round))
                .toList());
    }
}
