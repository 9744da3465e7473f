package io.tocl.benchmarks;

import com.fasterxml.jackson.annotation.JsonIgnore;
import io.tocl.benchmarks.contender.NoFigure;
import io.tocl.cli.bench.Result;
import io.tocl.cli.bench.Samples;
import io.tocl.cli.bench.Spread;
import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Parameter;
import io.tocl.cli.process.Failure;
import io.tocl.cli.process.Missing;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a row measured, and how that stands against its targets. The components are the keys of the JSON form.
 *
 * @param network whether the subject's links were shaped, emulated or both; empty if neither
 * @param results the same figures, as a result file holds them
 */
record RowResult(
        String row,
        String network,
        List<Measured> entries,
        List<Verdict> targets,
        @JsonIgnore List<Result> results) {
    static final String MET = "met";
    static final String MISSED = "missed";
    static final String SHORT = "short";
    static final String NOT_MEASURED = "not measured";

    /**
     * One entry, which has a value, or an outcome that is no number, or was skipped, or failed.
     *
     * @param ratio the subject's value over this one's, round by round
     * @param skipped what this machine lacks for it
     */
    record Measured(
            String label,
            String trial,
            String figure,
            String unit,
            @Nullable Spread value,
            @Nullable Spread ratio,
            @Nullable String outcome,
            @Nullable String skipped,
            @Nullable String failure) {}

    /**
     * One target, judged by the median of {@code reached}.
     *
     * @param unit that of the figure, or {@code x} for a ratio
     */
    record Verdict(String target, String unit, @Nullable Spread reached, String verdict) {}

    /** Sums up a value a round for each entry that ran to the end, and a cause for each that did not. */
    static RowResult of(Row row, String network, Map<Entry, List<Double>> values, Map<Entry, Failure> failures) {
        List<Measured> entries = new ArrayList<>();
        for (Entry entry : row.entries()) {
            List<Double> own = values.get(entry);
            Failure failure = failures.get(entry);
            if (own != null || failure != null) {
                Entry dividend = row.dividendOf(entry);
                String cause = failure == null ? null : Failure.describe(failure);
                entries.add(new Measured(
                        entry.label(),
                        entry.trial().toString(),
                        entry.figure().label(),
                        entry.figure().unit(),
                        spread(own),
                        entry.equals(dividend) || entry.figure() == Figure.DIP_SIZE
                                ? null
                                : ratios(values.get(dividend), own),
                        failure instanceof NoFigure ? cause : null,
                        failure instanceof Missing ? cause : null,
                        failure instanceof NoFigure || failure instanceof Missing ? null : cause));
            }
        }
        List<Verdict> verdicts =
                row.targets().stream().map(target -> judge(row, target, values)).toList();
        return new RowResult(row.name(), network, entries, verdicts, results(row, network, values));
    }

    /** Returns the figures of a row in the form of {@code tocl bench}, with the bandwidth of each ping-pong. */
    private static List<Result> results(Row row, String network, Map<Entry, List<Double>> values) {
        List<Result> results = new ArrayList<>();
        for (Entry entry : row.entries()) {
            Samples samples = new Samples();
            for (double value : values.getOrDefault(entry, List.of())) {
                samples.add(entry.figure(), value);
                if (entry.figure() == Figure.ONE_WAY
                        && entry.trial().parameters().get(Parameter.SIZE) instanceof Long size) {
                    samples.add(Figure.BANDWIDTH, size / value);
                }
            }
            // The subject's further entries differ in their parameters or figure, and need no other label.
            boolean own = entry.contender().equals(row.subject().contender());
            results.addAll(samples.results(own ? entry.contender().name() : entry.label(), entry.trial(), network));
        }
        return results;
    }

    private static Verdict judge(Row row, Target target, Map<Entry, List<Double>> values) {
        Entry subject = row.subjectOf(target);
        List<Double> own = values.get(subject);
        List<Double> other = target.reference() == null ? null : values.get(target.reference());
        Spread reached = switch (target.measure()) {
            case FIGURE -> spread(own);
            case RATIO -> ratios(own, other);
            case DIFFERENCE -> byRound(own, other, (a, b) -> a - b);
        };
        String unit = subject.figure().unit();
        String whose = subject.label().equals(subject.contender().name()) ? "" : subject.label() + ": ";
        String verdict =
                reached == null ? NOT_MEASURED : target.isMetBy(reached.median()) ? MET : target.aim() ? SHORT : MISSED;
        return new Verdict(
                whose + target.describe(unit), target.measure() == Target.Measure.RATIO ? "x" : unit, reached, verdict);
    }

    /** Tells whether no contender failed and no target was missed. */
    boolean passed() {
        return entries.stream().allMatch(entry -> entry.failure() == null)
                && targets.stream().noneMatch(target -> target.verdict().equals(MISSED));
    }

    private static @Nullable Spread spread(@Nullable List<Double> rounds) {
        return rounds == null ? null : Spread.of(rounds);
    }

    /** A figure that is not above zero, as an overlap can be, gives no ratio. */
    private static @Nullable Spread ratios(@Nullable List<Double> subject, @Nullable List<Double> other) {
        return other == null || other.stream().anyMatch(value -> value <= 0)
                ? null
                : byRound(subject, other, (a, b) -> a / b);
    }

    private static @Nullable Spread byRound(
            @Nullable List<Double> subject, @Nullable List<Double> other, DoubleBinaryOperator operator) {
        if (subject == null || other == null) {
            return null;
        }
        return Spread.of(IntStream.range(0, subject.size())
                .mapToObj(round -> operator.applyAsDouble(subject.get(round), other.get(round)))
                .toList());
    }
}
