package io.tocl.benchmarks;

import io.tocl.benchmarks.contender.ToclContender;
import java.util.List;

/** TODO(dir). */
final class DirectoryRows {
    private final ToclContender tocl;

    DirectoryRows(ToclContender tocl) {
        this.tocl = tocl;
    }

    List<Row> all() {
        return List.of();
    }
}
