package io.tocl.benchmarks;

import io.tocl.benchmarks.contender.ToclContender;
import java.util.List;

/** TODO(group). */
final class GroupRows {
    private final ToclContender tocl;

    GroupRows(ToclContender tocl) {
        this.tocl = tocl;
    }

    List<Row> all() {
        return List.of();
    }
}
