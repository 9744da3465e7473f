package io.tocl.benchmarks;

import static io.tocl.benchmarks.Target.Bound.AT_LEAST;
import static io.tocl.benchmarks.Target.Bound.AT_MOST;
import static io.tocl.benchmarks.Target.Bound.UNDER;
import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.benchmarks.RowResult.Verdict;
import io.tocl.benchmarks.contender.Contender;
import io.tocl.cli.bench.Samples;
import io.tocl.cli.bench.Trial;
import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.process.Failure;
import io.tocl.cli.process.Programs;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.Test;

class RowRunTest {
    private static final Pace THREE_ROUNDS = new Pace(Duration.ZERO, Duration.ZERO, 3);

    private final List<String> turns = new ArrayList<>();

    /** Gives its values in turn, and fails when they run out. */
    private final class Scripted implements Contender {
        private final String name;
        private final Iterator<Double> values;

        Scripted(String name, List<Double> values) {
            this.name = name;
            this.values = values.iterator();
        }

        @Override
        public String name() {
            return name;
        }

        @Override
        public Samples run(Trial trial, Pace pace) {
            turns.add(name);
            if (!values.hasNext()) {
                throw new Failure("worn out");
            }
            double value = values.next();
            Samples samples = new Samples();
            samples.add(Figure.ONE_WAY, value);
            samples.add(Figure.BANDWIDTH, 2 * value);
            return samples;
        }
    }

    @Test
    void contendersTakeTurnsAtGoingFirst() throws InterruptedException {
        measure(Row.of("row", entry("a", 1.0, 1.0, 1.0)).beside(entry("b", 1.0, 1.0, 1.0)));

        assertThat(turns).containsExactly("a", "b", "b", "a", "a", "b");
    }

    @Test
    void verdictIsOnTheMedianOfTheRoundsRatios() throws InterruptedException {
        Entry peer = entry("peer", 2.0, 16.0, 4.0);

        RowResult result = measure(Row.of("row", entry("own", 1.0, 4.0, 8.0))
                .must(AT_MOST.times(0.5, peer))
                .must(AT_LEAST.times(0.6, peer))
                .must(UNDER.of(4))
                .must(AT_MOST.of(4)));

        assertThat(result.entries().getLast().ratio().rounds()).containsExactly(0.5, 0.25, 2.0);
        assertThat(result.targets()).extracting(Verdict::verdict).containsExactly("met", "missed", "missed", "met");
        assertThat(result.passed()).isFalse();
    }

    @Test
    void twoFiguresOfOneTrialShareTheirRuns() throws InterruptedException {
        Entry own = entry("own", 1.0, 2.0, 3.0);

        RowResult result = measure(Row.of("row", own)
                .must(AT_MOST.times(0.5, new Entry("other", own.contender(), own.trial(), Figure.BANDWIDTH))));

        assertThat(turns).hasSize(3);
        assertThat(result.passed()).isTrue();
    }

    @Test
    void marginIsOnTheRoundsDifferences() throws InterruptedException {
        Entry floor = entry("floor", 100.0, 200.0, 300.0);

        RowResult result = measure(Row.of("row", entry("own", 110.0, 230.0, 390.0))
                .must(AT_MOST.above(30, floor))
                .must(AT_MOST.above(29, floor)));

        assertThat(result.targets().getFirst().reached().rounds()).containsExactly(10.0, 30.0, 90.0);
        assertThat(result.targets()).extracting(Verdict::verdict).containsExactly("met", "missed");
    }

    @Test
    void targetCanJudgeASecondFigure() throws InterruptedException {
        Entry own = entry("own", 1.0, 2.0, 3.0);
        Entry doubled = new Entry("doubled", own.contender(), own.trial(), Figure.BANDWIDTH);

        RowResult result =
                measure(Row.of("row", own).must(UNDER.of(3)).must(UNDER.of(3).on(doubled)));

        assertThat(result.targets()).extracting(Verdict::verdict).containsExactly("met", "missed");
    }

    @Test
    void failedContenderDropsOutAndMeetsNoTarget() throws InterruptedException {
        RowResult result =
                measure(Row.of("row", entry("own", 1.0, 1.0, 1.0)).must(AT_MOST.times(1, entry("peer", 9.0))));

        assertThat(turns).containsExactly("own", "peer", "peer", "own", "own");
        assertThat(result.entries().getLast().failure()).isEqualTo("worn out");
        assertThat(result.targets()).extracting(Verdict::verdict).containsExactly("not measured");
        assertThat(result.passed()).isFalse();
    }

    @Test
    void aimThatIsNotReachedFailsNothing() throws InterruptedException {
        RowResult result = measure(
                Row.of("row", entry("own", 3.0, 3.0, 3.0)).aims(AT_MOST.of(2)).aims(AT_MOST.of(3)));

        assertThat(result.targets()).extracting(Verdict::verdict).containsExactly("short", "met");
        assertThat(result.passed()).isTrue();
    }

    @Test
    void peerThatIsNotInstalledIsSkippedByName() throws InterruptedException {
        Contender absent = new Contender() {
            @Override
            public String name() {
                return "absent";
            }

            @Override
            public Samples run(Trial trial, Pace pace) {
                Programs.require("no-such-peer", "no-such-package");
                return new Samples();
            }
        };
        Entry own = entry("own", 1.0, 1.0, 1.0);

        RowResult result =
                measure(Row.of("row", own).must(AT_MOST.times(1, new Entry(absent, own.trial(), own.figure()))));

        assertThat(result.entries().getLast().skipped()).startsWith("no-such-peer is not installed");
        assertThat(result.targets()).extracting(Verdict::verdict).containsExactly("not measured");
        assertThat(result.passed()).isTrue();
    }

    private Entry entry(String name, Double... values) {
        return new Entry(new Scripted(name, List.of(values)), Trial.of(Method.PINGPONG), Figure.ONE_WAY);
    }

    private static RowResult measure(Row row) throws InterruptedException {
        return RowRun.measure(row, THREE_ROUNDS, _ -> true);
    }
}
