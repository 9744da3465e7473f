package io.tocl.benchmarks;

import io.tocl.benchmarks.contender.ToclContender;
import java.util.List;

/** TODO(sec). */
final class ClusterRows {
    private final ToclContender tocl;

    ClusterRows(ToclContender tocl) {
        this.tocl = tocl;
    }

    List<Row> all() {
        return List.of();
    }
}
