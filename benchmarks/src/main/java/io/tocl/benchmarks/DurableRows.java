package io.tocl.benchmarks;

import io.tocl.benchmarks.contender.ToclContender;
import java.util.List;

/** TODO(durable). */
final class DurableRows {
    private final ToclContender tocl;

    DurableRows(ToclContender tocl) {
        this.tocl = tocl;
    }

    List<Row> all() {
        return List.of();
    }
}
