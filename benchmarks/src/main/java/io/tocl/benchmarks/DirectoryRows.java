package io.tocl.benchmarks;

import static io.tocl.benchmarks.Target.Bound.AT_MOST;
import static io.tocl.benchmarks.Target.Bound.UNDER;

import io.tocl.benchmarks.contender.ToclContender;
import io.tocl.cli.bench.Trial;
import io.tocl.cli.bench.work.DirectoryForm;
import io.tocl.cli.bench.work.Figure;
import io.tocl.cli.bench.work.Method;
import io.tocl.cli.bench.work.Parameter;
import java.util.List;

/** The comparisons of the directory on ZooKeeper, each with itself. */
final class DirectoryRows {
    private final ToclContender tocl;

    DirectoryRows(ToclContender tocl) {
        this.tocl = tocl;
    }

    List<Row> all() {
        return List.of(lookup(), names());
    }

    private Row lookup() {
        Trial trial = onZooKeeper(Method.LOOKUP).with(Parameter.COUNT, 2000);
        return Row.of("lookup-zookeeper", new Entry("tocl, cached", tocl, trial, Figure.CACHED_LOOKUP))
                .must(UNDER.times(0.01, new Entry("tocl, uncached", tocl, trial, Figure.UNCACHED_LOOKUP)));
    }

    private Row names() {
        return Row.of("names-zookeeper-100000", names("registering", 100_000, Figure.NAME_REGISTERED))
                .must(AT_MOST.times(1.5, names("registering", 10_000, Figure.NAME_REGISTERED)))
                .must(AT_MOST.times(1.5, names("querying", 10_000, Figure.NAME_QUERIED))
                        .on(names("querying", 100_000, Figure.NAME_QUERIED)));
    }

    private Entry names(String work, int count, Figure figure) {
        Trial trial = onZooKeeper(Method.NAMES).with(Parameter.WRITERS, 256).with(Parameter.COUNT, count);
        return new Entry("tocl, " + work + " " + count, tocl, trial, figure);
    }

    private static Trial onZooKeeper(Method method) {
        return Trial.of(method).with(Parameter.DIRECTORY, DirectoryForm.ZOOKEEPER);
    }
}
