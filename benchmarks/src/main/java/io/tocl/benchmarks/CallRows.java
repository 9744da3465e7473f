package io.tocl.benchmarks;

import io.tocl.benchmarks.contender.ToclContender;
import java.util.List;

/** TODO(rpc). */
final class CallRows {
    private final ToclContender tocl;

    CallRows(ToclContender tocl) {
        this.tocl = tocl;
    }

    List<Row> all() {
        return List.of();
    }
}
