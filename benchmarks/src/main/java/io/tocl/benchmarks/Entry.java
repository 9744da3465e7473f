package io.tocl.benchmarks;

import io.tocl.benchmarks.contender.Contender;
import io.tocl.cli.bench.Trial;
import io.tocl.cli.bench.work.Figure;

/** One figure of one contender's trial. Entries that differ only in label and figure share their runs. */
record Entry(String label, Contender contender, Trial trial, Figure figure) {
    /** Makes one that goes by its contender's name. */
    Entry(Contender contender, Trial trial, Figure figure) {
        this(contender.name(), contender, trial, figure);
    }
}
