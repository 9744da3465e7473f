package io.tocl.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.tocl.cli.bench.work.DirectoryForm;
import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Pace;
import io.tocl.cli.bench.work.Parameter;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Runs the directory's methods briefly. They check their own answers. */
class DirectoryBenchTest {
    private static final Pace BRIEFLY = new Pace(Duration.ZERO, Duration.ofMillis(10), 2);

    @Test
    void lookupsInAFolderGiveBothFiguresEachRound() throws Exception {
        assertFigures(trial(Method.LOOKUP, DirectoryForm.FOLDER), Figure.CACHED_LOOKUP, Figure.UNCACHED_LOOKUP);
    }

    @Test
    void namesOnAServerOfItsOwnGiveBothFiguresEachRound() throws Exception {
        Trial trial = trial(Method.NAMES, DirectoryForm.ZOOKEEPER).with(Parameter.WRITERS, 32);
        assertFigures(trial, Figure.NAME_REGISTERED, Figure.NAME_QUERIED);
    }

    private static Trial trial(Method method, DirectoryForm form) {
        return Trial.of(method).with(Parameter.DIRECTORY, form).with(Parameter.COUNT, 300);
    }

    private static void assertFigures(Trial trial, Figure... figures) throws InterruptedException {
        Samples samples = TrialRun.measure(trial, BRIEFLY, Map.of());
        assertThat(samples.figures()).containsExactlyInAnyOrder(figures);
        for (Figure figure : figures) {
            assertThat(samples.spread(figure).rounds()).hasSize(2).allMatch(value -> value > 0);
        }
    }
}
